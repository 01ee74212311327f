package io.ribwatch.system.stack;

/** How large the tests of large tables are. */
public final class Sizes {
    private static final int QUICK = 40_000;

    private Sizes() {}

    /** @param full the number of routes with {@code -Pall}, unless {@code ribwatch.test.routes} gives another */
    public static int routes(int full) {
        return Integer.getInteger("ribwatch.test.routes", Boolean.getBoolean("ribwatch.test.all") ? full : QUICK);
    }
}
