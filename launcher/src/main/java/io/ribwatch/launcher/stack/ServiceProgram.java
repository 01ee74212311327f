package io.ribwatch.launcher.stack;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.net.ApiTls;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.process.Jvm;
import io.ribwatch.launcher.process.Launch;
import io.ribwatch.launcher.process.Program;
import io.ribwatch.settings.DatabaseLogin;
import io.ribwatch.settings.Environment;
import io.ribwatch.settings.Https;
import io.ribwatch.settings.OutboundHttp;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One of Ribwatch's services as a process. */
record ServiceProgram(Jvm jvm, Launch launch, URI url, Optional<StackDatabase> database) implements Program {
    private static final OutboundHttp PROBE = OutboundHttp.local(Duration.ofSeconds(3));

    static ServiceProgram of(Service service, Path jar, DataFolder folder, Wiring wiring, Endpoint http) {
        Jvm jvm = new Jvm(folder, service.module());
        List<String> arguments = new ArrayList<>(service.jvmOptions());
        arguments.addAll(List.of("-jar", jar.toString()));
        // A service gets its database from the wiring alone, and all but the API serve only loopback.
        Map<String, String> environment = new HashMap<>();
        for (String secret : List.of(DatabaseLogin.URL, DatabaseLogin.PASSWORD)) {
            environment.putAll(Map.of(secret, "", secret + Environment.FILE, ""));
        }
        boolean api = service == Service.QUERY_API;
        if (!api) {
            environment.putAll(Map.of(Https.CERTIFICATE, "", Https.KEY, ""));
        }
        environment.putAll(service.environment(wiring, http));
        Endpoint address = http.reachable();
        return new ServiceProgram(
                jvm,
                jvm.launch(arguments, environment),
                api ? ApiTls.url(address) : address.http(),
                service.login().map(login -> wiring.database()));
    }

    @Override
    public String name() {
        return jvm.name();
    }

    @Override
    public Launch prepare() throws InterruptedException {
        if (database.isPresent()) {
            database.get().awaitMigration();
        }
        return launch;
    }

    @Override
    public boolean isReady() {
        try {
            HttpURLConnection probe = ApiTls.pinned(PROBE.get(url.resolve("/q/health/ready"), Map.of()));
            try {
                // A service can be ready without Kafka, and then names a cause. A stack has not started until none
                // does.
                return probe.getResponseCode() == HttpURLConnection.HTTP_OK
                        && !new String(probe.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                                .contains("\"cause\"");
            } finally {
                probe.disconnect();
            }
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public boolean owns(ProcessHandle.Info process) {
        return jvm.is(process);
    }
}
