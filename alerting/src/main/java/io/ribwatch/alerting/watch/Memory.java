package io.ribwatch.alerting.watch;

import io.ribwatch.alertfile.Watch;
import java.util.Collection;
import java.util.List;

/** Keeps what has been learned of prefixes through a restart. */
public interface Memory {
    /** Forgets what belongs to no watch among these. */
    List<Watched> watched(List<Watch> watches);

    List<Announced> announced();

    /** @param gone rows to remove first */
    void store(Collection<Watched> gone, Collection<Watched> changed);

    /** One without sessions is removed. */
    void storeAnnounced(Collection<Announced> changed);
}
