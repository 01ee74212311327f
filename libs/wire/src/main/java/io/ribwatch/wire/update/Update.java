package io.ribwatch.wire.update;

import io.ribwatch.wire.attribute.NextHop;
import io.ribwatch.wire.attribute.PathAttributes;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.nlri.NlriList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one UPDATE says. Withdrawals apply before announcements.
 *
 * @param endOfRib the family whose initial dump this message ends
 * @param notDecoded for each family, how many fields or NLRI were skipped
 * @param faults what was malformed, in words
 */
public record Update(
        List<Withdrawal> withdrawals,
        List<Announcement> announcements,
        @Nullable Family endOfRib,
        Map<Family, Integer> notDecoded,
        List<String> faults) {

    public record Withdrawal(Family family, List<Nlri> routes) {}

    /** @param firstPosition how many NLRI the UPDATE has before these */
    public record Announcement(
            Family family, NlriList list, int firstPosition, NextHop nextHop, PathAttributes attributes) {}
}
