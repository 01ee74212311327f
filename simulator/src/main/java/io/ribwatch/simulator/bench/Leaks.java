package io.ribwatch.simulator.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.Failure;
import io.ribwatch.command.net.BmpLink;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** A router that passes routes of the first peer, a provider, on to a provider of its own. */
final class Leaks {
    static final BmpWriter PROVIDER = BmpWriter.peer("198.19.0.2", 64_499).in(View.OUT_POST);

    private static final String ROUTER = "bench-leak";
    private static final String RULE = "export-leak";

    private final BenchStack stack;
    private final Internet internet;
    private final BmpLink link;
    private final Webhook webhook;

    private Leaks(BenchStack stack, Internet internet, BmpLink link, Webhook webhook) {
        this.stack = stack;
        this.internet = internet;
        this.link = link;
        this.webhook = webhook;
    }

    static void measure(BenchStack stack, Internet internet, Dumps dumps, Path alertFile, int samples)
            throws IOException {
        try (BmpLink link = stack.connect();
                Webhook webhook = new Webhook(stack, alertFile, "router: " + ROUTER, "")) {
            Leaks leaks = new Leaks(stack, internet, link, webhook);
            leaks.send(Dump.opening(ROUTER, PROVIDER)
                    .bytes(PROVIDER.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST)))
                    .bytes(PROVIDER.monitor(UpdateWriter.endOfRib(Family.IPV6_UNICAST)))
                    .toBytes());
            leaks.ofOneRoute(samples);
            leaks.ofTheTable(dumps);
        }
    }

    /** A session has one alert, so each leak ends before the next. The first only shows that the file has been loaded. */
    private void ofOneRoute(int samples) {
        List<Double> firing = new ArrayList<>();
        List<Double> resolved = new ArrayList<>();
        for (Internet.Group group : internet.groups().subList(0, samples + 1)) {
            Internet.Group one = new Internet.Group(
                    group.number(), group.origin(), group.prefixes().subList(0, 1));
            firing.add(millisToWebhook(internet.passedOn(0, PROVIDER, one), true));
            resolved.add(millisToWebhook(withdrawal(one), false));
            // Uneven pauses keep the samples out of step with alerting's own timers.
            LockSupport.parkNanos(
                    Duration.ofMillis(200 + group.number() * 379L % 1000).toNanos());
        }
        Report.times("Leak of one route to webhook", firing.subList(1, firing.size()));
        Report.times("  Its withdrawal to webhook", resolved.subList(1, resolved.size()));
    }

    private double millisToWebhook(byte[] message, boolean firing) {
        webhook.clear();
        long start = System.nanoTime();
        send(message);
        return await(firing).millisAfter(start);
    }

    private void ofTheTable(Dumps dumps) {
        List<Internet.Group> groups = internet.shuffled(0);
        Dump leak = dumps.write(ROUTER, out -> {
            for (Internet.Group group : groups) {
                out.announcement(group, internet.passedOn(0, PROVIDER, group));
            }
        });
        Dump withdrawals = dumps.write(ROUTER, out -> {
            for (Internet.Group group : groups) {
                out.message(withdrawal(group));
            }
        });

        webhook.clear();
        long start = System.nanoTime();
        Load load = new Load(stack, List.of(leak)).run(List.of(link));
        stack.await("the leak's full count", Duration.ofMillis(250), () -> counted() == internet.routes());
        double counted = (System.nanoTime() - start) / 1e9;
        double first = await(true).millisAfter(start);

        long mended = System.nanoTime();
        withdrawals.sendTo(link);
        double resolved = await(false).millisAfter(mended);
        JsonNode left = stack.get("/routes?limit=1&view=out-post&router=" + ROUTER);
        if (!left.get("items").isEmpty() || left.hasNonNull("next")) {
            throw new Failure(RULE + " was resolved while leaked routes were left, so no figure counts");
        }

        Map<String, Long> byRule = webhook.notifications().stream()
                .filter(Webhook.Notification::isFiring)
                .collect(Collectors.groupingBy(Webhook.Notification::rule, TreeMap::new, Collectors.counting()));
        long pages = byRule.getOrDefault(RULE, 0L);
        byRule.remove(RULE);
        Report.row(
                "Leak of a table of " + internet.routes() + " routes",
                "%s: %d firing notification%s, the first after %.0f ms",
                RULE,
                pages,
                pages == 1 ? "" : "s",
                first);
        Report.row("  Firing notifications of other rules", "%s", byRule.isEmpty() ? "none" : byRule);
        Report.row(
                "  Its course",
                "stored after %.1f s, counted after %.1f s, resolved %.1f s after the first withdrawal",
                load.seconds(),
                counted,
                resolved / 1000);
    }

    private long counted() {
        return stack.get("/alerts?state=firing&name=" + RULE)
                .at("/items/0/evidence/routes")
                .asLong();
    }

    private Webhook.Notification await(boolean firing) {
        return webhook.await(
                RULE + (firing ? " to fire" : " to end"),
                sent -> sent.rule().equals(RULE) && sent.isFiring() == firing);
    }

    private static byte[] withdrawal(Internet.Group group) {
        return PROVIDER.monitor(new UpdateWriter()
                .withdraw(group.prefixes().stream().map(Prefix::toString).toArray(String[]::new))
                .toBytes());
    }

    private void send(byte[] bytes) {
        link.send(bytes, 0, bytes.length);
    }
}
