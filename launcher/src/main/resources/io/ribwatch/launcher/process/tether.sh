# Usage: sh tether.sh SIGNAL SECONDS COMMAND...
# Becomes COMMAND. When standard input ends, COMMAND gets SIGNAL, and after SECONDS its process group is killed.
# The shell must lead its own session: the watcher stays in it, so the system cannot reuse $$ while the watcher lives.
# shellcheck shell=sh
signal=$1
tenths=$(($2 * 10))
shift 2
exec 3<&0
(
  (
    read -r _ <&3
    kill -s "$signal" $$
    while [ "$tenths" -gt 0 ] && kill -s 0 $$; do
      sleep 0.1
      tenths=$((tenths - 1))
    done
    kill -s KILL -- -$$
  ) >/dev/null 2>&1 &
)
exec "$@" </dev/null 3<&-
