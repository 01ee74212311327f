package io.ribwatch.alerting.outside;

import io.ribwatch.alertfile.Outside;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.rules.PipelineRules;
import io.ribwatch.events.Micros;
import io.ribwatch.settings.Durations;
import io.ribwatch.settings.OutboundHttp;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How the view from outside is doing.
 *
 * @param workedAt when it last worked, in microseconds, or when it was started if it has not
 * @param cause why it may not be working
 */
record Standing(Outside settings, long workedAt, boolean hasWorked, String cause, List<String> limits) {
    private boolean isSilent(long now) {
        return now - workedAt >= Micros.of(settings.silentAfter());
    }

    /** An alert lasts until the view has worked, also through a restart. */
    Optional<Condition> silence(long now) {
        return hasWorked && !isSilent(now)
                ? Optional.empty()
                : Optional.of(PipelineRules.about("outside-silent", summary()).doubtfulIf(!isSilent(now)));
    }

    List<String> problems(long now) {
        return isSilent(now)
                ? Stream.concat(
                                Stream.of(summary() + ". A hijack that only the Internet sees would be missed."),
                                limits.stream())
                        .toList()
                : limits;
    }

    private String summary() {
        return "The view from outside has been silent for over " + Durations.format(settings.silentAfter())
                + ", from RIS Live at " + OutboundHttp.withoutSecrets(settings.url()) + ": " + cause;
    }
}
