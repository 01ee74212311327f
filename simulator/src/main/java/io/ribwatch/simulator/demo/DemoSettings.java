package io.ribwatch.simulator.demo;

import io.ribwatch.command.Failure;
import java.util.Map;

/**
 * The demo's settings, which come from the environment.
 *
 * @param speed how many times faster the story runs. Churn keeps its pace
 * @param recovers false if the hijack never ends
 */
public record DemoSettings(int speed, boolean recovers) {
    private static final String SPEED = "RIBWATCH_DEMO_SPEED";
    private static final String RECOVERS = "RIBWATCH_DEMO_RECOVERS";

    public static DemoSettings from(Map<String, String> environment) {
        String speed = environment.getOrDefault(SPEED, "1");
        if (!speed.matches("[1-9]|10")) {
            throw new Failure(SPEED + " must be a whole number from 1 to 10, not '" + speed + "'");
        }
        String recovers = environment.getOrDefault(RECOVERS, "true");
        if (!recovers.matches("(?i)true|false")) {
            throw new Failure(RECOVERS + " must be true or false, not '" + recovers + "'");
        }
        return new DemoSettings(Integer.parseInt(speed), Boolean.parseBoolean(recovers));
    }
}
