package io.ribwatch.simulator.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.Failure;
import java.sql.SQLException;

/** Something to ask that may take too long. That it fails is a result, and the benchmark goes on. */
interface Question {
    int TIMES = 3;

    /** @param partial the search stopped before its page was full, and gave a cursor */
    record Answer(int items, boolean partial) {
        static Answer of(JsonNode page) {
            return new Answer(page.path("items").size(), page.path("partial").asBoolean());
        }
    }

    Answer ask() throws SQLException;

    /** Reports the slowest answer, or the first failure. */
    static void time(String measure, Question question) {
        double slowest = 0;
        Answer shown = new Answer(0, false);
        for (int left = TIMES; left > 0; left--) {
            long start = System.nanoTime();
            try {
                Answer answer = question.ask();
                double millis = (System.nanoTime() - start) / 1e6;
                if (millis >= slowest) {
                    slowest = millis;
                    shown = answer;
                }
            } catch (Failure | SQLException e) {
                Report.failure(measure, start, e);
                return;
            }
        }
        Report.row(
                measure,
                "slowest of %d: %.0f ms, %d item%s, %s",
                TIMES,
                slowest,
                shown.items(),
                shown.items() == 1 ? "" : "s",
                shown.partial() ? "partial" : "not partial");
    }
}
