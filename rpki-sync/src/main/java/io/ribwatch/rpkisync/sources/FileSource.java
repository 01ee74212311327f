package io.ribwatch.rpkisync.sources;

import io.ribwatch.rpkisync.data.Export;
import io.ribwatch.wire.text.ChangingFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;

/** An export on disk. */
final class FileSource implements Source {
    private final Path path;
    private final Duration maxAge;
    private final ChangingFile file;

    FileSource(Path path, Duration maxAge) {
        this.path = path;
        this.maxAge = maxAge;
        file = new ChangingFile(path);
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    public void follow(Consumer<Delivery> deliveries) throws IOException, InterruptedException {
        while (true) {
            file.readIfChanged(Export::read)
                    .ifPresent(read -> deliveries.accept(Delivery.of(read.content(), read.modifiedAt(), maxAge)));
            Thread.sleep(ChangingFile.POLL.toMillis());
        }
    }

    @Override
    public Duration retry() {
        return ChangingFile.POLL;
    }
}
