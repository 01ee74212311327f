package io.ribwatch.launcher.process;

import java.io.IOException;

/** Something that {@link Supervisor} keeps running. */
public interface Program {
    /** Names its pid file and its log. */
    String name();

    /** Prepares one run, and says what to execute. No process that {@link #owns} accepts is alive by then. */
    Launch prepare() throws IOException, InterruptedException;

    boolean isReady() throws InterruptedException;

    /** True only for a process that is provably this program's, in this data folder. */
    boolean owns(ProcessHandle.Info process);
}
