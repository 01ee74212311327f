package io.ribwatch.system.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.soak.Fault.Kind;
import io.ribwatch.system.soak.Fault.Part;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** A whole stack with a second collector and a second writer, and the means to harm its parts. */
final class SoakStack implements AutoCloseable {
    /** After this long without a heartbeat, the writers take a collector to be silent. */
    static final Duration SILENCE = Duration.ofSeconds(10);

    final TestStack stack;
    private final Map<Part, Sidecar> seconds = new EnumMap<>(Part.class);

    SoakStack(Path alertFile) throws IOException {
        stack = TestStack.startEmbedded(
                "soak",
                Map.of(
                        "RIBWATCH_COLLECTOR_NAME",
                        Part.COLLECTOR.toString(),
                        "RIBWATCH_WRITER_HEARTBEAT_TIMEOUT",
                        SILENCE.toSeconds() + "s"),
                "--alerts",
                alertFile.toString());
    }

    void addSecondInstances() throws IOException {
        seconds.put(
                Part.COLLECTOR_2,
                Sidecar.launch(stack, "collector", Map.of("RIBWATCH_COLLECTOR_NAME", Part.COLLECTOR_2.toString())));
        seconds.put(Part.RIB_WRITER_2, Sidecar.launch(stack, "rib-writer", Map.of()));
        seconds.values().forEach(Sidecar::awaitReady);
    }

    int bmpPort(Part collector) {
        return collector == Part.COLLECTOR
                ? stack.bmpPort
                : seconds.get(collector).bmpPort();
    }

    /** Strikes all at once, does something {@code meanwhile}, and returns when every part is ready again. */
    void suffer(List<Fault> faults, Runnable meanwhile) throws IOException, InterruptedException {
        int printed = stack.output().length();
        Map<Part, ProcessHandle> struck = new EnumMap<>(Part.class);
        List<Fault> frozen = new ArrayList<>();
        try {
            for (Fault fault : faults) {
                ProcessHandle process = process(fault.part());
                struck.put(fault.part(), process);
                if (fault.kind().endsTheProcess()) {
                    end(fault, process);
                } else {
                    frozen.add(fault);
                    signal(fault.part(), process, "STOP");
                }
            }
            meanwhile.run();
            frozen.sort(Comparator.comparing(fault -> fault.kind().frozen));
            for (Duration slept = Duration.ZERO; !frozen.isEmpty(); frozen.remove(0)) {
                Fault next = frozen.get(0);
                Thread.sleep(next.kind().frozen.minus(slept).toMillis());
                slept = next.kind().frozen;
                signal(next.part(), struck.get(next.part()), "CONT");
            }
        } finally {
            for (Fault fault : frozen) {
                signal(fault.part(), struck.get(fault.part()), "CONT");
            }
        }
        for (Fault fault : faults) {
            if (fault.kind().endsTheProcess()) {
                bringBack(fault.part(), struck.get(fault.part()), printed);
            }
        }
    }

    private ProcessHandle process(Part part) throws IOException {
        return seconds.containsKey(part)
                ? ProcessHandle.of(seconds.get(part).daemon().pid()).orElseThrow()
                : stack.process(part.toString());
    }

    /** On TERM, PostgreSQL would wait for its clients to leave. */
    private static void end(Fault fault, ProcessHandle process) throws IOException, InterruptedException {
        Programs.signal(
                process.pid(), fault.kind() == Kind.KILL ? "KILL" : fault.part() == Part.POSTGRES ? "INT" : "TERM");
    }

    /** PostgreSQL has a process for each connection, and one of those may end at any moment. */
    private static void signal(Part part, ProcessHandle process, String signal)
            throws IOException, InterruptedException {
        Programs.signal(process.pid(), signal);
        if (part == Part.POSTGRES) {
            List<String> command = new ArrayList<>(List.of("sh", "-c", "kill -s \"$0\" \"$@\"", signal));
            process.children().forEach(child -> command.add(Long.toString(child.pid())));
            Programs.attempt(command);
        }
    }

    /** The launcher starts its own again. */
    private void bringBack(Part part, ProcessHandle ended, int printed) throws IOException {
        Sidecar second = seconds.get(part);
        if (second == null) {
            Wait.until(() -> assertThat(stack.output().substring(printed)).contains(part + " is back"));
        } else {
            Wait.until(() -> assertThat(ended.isAlive()).as("%s runs", part).isFalse());
            second.run();
            second.awaitReady();
        }
    }

    @Override
    public void close() {
        seconds.values().forEach(second -> second.daemon().kill());
        stack.close();
    }
}
