package io.ribwatch.ribpostgres.write;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.schema.SchemaLocks;
import io.ribwatch.store.Database;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import io.vertx.sqlclient.Row;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * What one writer knows of the rows that all partitions share: destinations and (prefix, origin) pairs. That holds for one epoch
 * of garbage collection. During a collection, whatever is known has been pinned.
 */
public final class SharedRows {
    private static final int CACHE_BITS = 22;

    /** Nobody who announces routes knows these, so nobody can make two keys equal. */
    private final long[] secrets = new SecureRandom().longs(2).toArray();

    private @Nullable Known known;

    final class Known {
        final NumberCache destinations = new NumberCache(CACHE_BITS);
        final NumberCache pairs = new NumberCache(CACHE_BITS);
        final boolean collecting;
        private final String epoch;

        private Known(String epoch, boolean collecting) {
            this.epoch = epoch;
            this.collecting = collecting;
        }

        /** @param word which of a key's two words */
        long key(int word, @Nullable Prefix prefix, RouteKey key) {
            Prefix hashed = requireNonNullElse(prefix, PrefixMatch.FIRST);
            long hash = hashed.hash(prefix == null ? ~secrets[word] : secrets[word]);
            String hex = key.hex();
            for (int at = 0; at < hex.length(); at += 8) {
                hash = hashed.hash(hash ^ HexFormat.fromHexDigitsToLong(hex, at, at + 8));
            }
            return hash;
        }

        long key(int word, Batch.PrefixOrigin pair) {
            return pair.prefix().hash(secrets[word] + requireNonNullElse(pair.originAsn(), -1L));
        }
    }

    /** From here to the end of the transaction, no shared row is deleted. */
    Known lock(Sql sql) {
        sql.write("SELECT pg_advisory_xact_lock_shared($1)::text", SchemaLocks.SHARED_ROWS);
        // The incarnation tells a database that was restored or failed over from the one that the caches are about.
        Row garbage = sql.one(
                "SELECT collecting, concat_ws(' ', epoch, tableoid, " + Database.INCARNATION + ") FROM garbage_state");
        return known(garbage.getString(1), garbage.getBoolean(0));
    }

    private synchronized Known known(String epoch, boolean collecting) {
        if (known == null || !known.epoch.equals(epoch)) {
            known = new Known(epoch, collecting);
        }
        return known;
    }
}
