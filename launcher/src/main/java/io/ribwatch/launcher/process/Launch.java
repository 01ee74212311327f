package io.ribwatch.launcher.process;

import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A command to run.
 *
 * @param environment what is added to the user's own
 * @param stopSignal the name of the signal that stops it cleanly
 * @param grace how long it may take to stop before it is killed
 */
public record Launch(List<String> command, Map<String, String> environment, String stopSignal, Duration grace) {}
