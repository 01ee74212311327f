# shellcheck shell=bash
# Sourced by the ribwatch script in a source tree, which gives it root, jdk and fail.
: "${root:?}" "${jdk?}"

command -v "${jdk}javac" >/dev/null || fail "${jdk}javac was not found; install a JDK, version 17 or later, or set JAVA_HOME to one"

modules=cli
sources=("$root/pom.xml")
jars=("$root/cli/target/ribwatch.jar")
for main in "$root"/*/src/main "$root"/libs/*/src/main; do
  module=${main%/src/main}
  sources+=("$module/pom.xml" "$main")
  # A service is a module that the Quarkus plugin packages.
  if grep -qs quarkus-maven-plugin "$module/pom.xml"; then
    modules+=,${module##*/}
    jars+=("$module/target/quarkus-app/quarkus-run.jar")
  fi
done

# It exists from the start of a build until that build succeeds, while jars may be half written.
unfinished=$root/target/build.unfinished

outdated() {
  local jar oldest=${jars[0]}
  [[ -e $unfinished ]] && return 0
  for jar in "${jars[@]}"; do
    [[ -f $jar ]] || return 0
    [[ $jar -ot $oldest ]] && oldest=$jar
  done
  [[ -n $(find "${sources[@]}" -newer "$oldest" -print -quit 2>/dev/null) ]]
}

lock() {
  if command -v flock >/dev/null; then
    flock 9
  else
    perl -e 'open(my $lock, ">&=", 9) or die $!; flock($lock, 2) or die $!'
  fi
}

if outdated; then
  command -v mvn >/dev/null || fail "mvn was not found; install Maven 3.8 or later"
  mkdir -p "$root/target" 2>/dev/null || fail "a build is needed, but $root is not writable"
  echo "Building Ribwatch. The first build downloads its libraries and takes a few minutes." >&2
  (
    lock
    if outdated; then
      cd "$root" || exit
      touch "$unfinished"
      mvn -q -T1 -Dquick -DskipTests package -pl "$modules" -am >&2 </dev/null || fail "the build failed; Maven's messages are above"
      rm "$unfinished"
    fi
  ) 9>"$root/target/build.lock"
fi
