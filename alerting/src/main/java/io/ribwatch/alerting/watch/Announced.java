package io.ribwatch.alerting.watch;

import io.ribwatch.wire.net.Prefix;
import java.util.Set;

/**
 * A prefix of ours that providers get, or did.
 *
 * @param sessions the IDs of their sessions
 * @param seenAt when it was last announced, to within an hour
 */
record Announced(Prefix prefix, Set<Integer> sessions, long seenAt) {}
