package io.ribwatch.system.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Api;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * What one service's {@code /q/metrics} has.
 *
 * @param types by metric
 * @param labels each label's values, by the name of the samples
 */
record Exposed(Map<String, String> types, Map<String, Map<String, Set<String>>> labels) {
    static final List<String> SERVICES = List.of("collector", "rib-writer", "rpki-sync", "alerting", "query-api");

    /** A label with its value, in a sample or in a selector. */
    static final Pattern LABEL = Pattern.compile("(\\w+)(?:=|=~|!=|!~)\"([^\"]*)\"");

    static Exposed by(Api service) {
        HttpResponse<String> answer = service.send(service.request("/q/metrics").header("Accept", "text/plain"));
        assertThat(answer.statusCode()).isEqualTo(200);
        Exposed exposed = new Exposed(new TreeMap<>(), new TreeMap<>());
        answer.body().lines().forEach(exposed::read);
        return exposed;
    }

    /** A summary's are those of its count. */
    Map<String, Set<String>> labelsOf(String metric) {
        return labels.getOrDefault(metric, labels.get(metric + "_count"));
    }

    private void read(String line) {
        String[] words = line.split("[ {]", -1);
        if (line.startsWith("# TYPE ")) {
            types.put(words[2], words[3]);
        } else if (!line.startsWith("#")) {
            Map<String, Set<String>> known = labels.computeIfAbsent(words[0], name -> new TreeMap<>());
            LABEL.matcher(line)
                    .results()
                    .forEach(label -> known.computeIfAbsent(label.group(1), name -> new TreeSet<>())
                            .add(label.group(2)));
        }
    }
}
