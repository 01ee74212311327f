package io.ribwatch.service;

import io.quarkus.runtime.ImageMode;
import io.ribwatch.settings.Causes;
import net.jpountz.util.Native;
import org.jboss.logging.Logger;

/** Under Quarkus's class loader, lz4-java leaves its native code alone unless that is loaded. Its Java code is far slower. */
final class Lz4 {
    private static final Logger LOG = Logger.getLogger(Lz4.class);

    private Lz4() {}

    static void preferNative() {
        try {
            if (!ImageMode.current().isNativeImage()) {
                Native.load();
            }
        } catch (LinkageError | UnsupportedOperationException e) {
            LOG.infof("LZ4 runs in Java, because its native code cannot be loaded: %s", Causes.of(e));
        }
    }
}
