package io.ribwatch.collector.bgp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.SettingsCheck;
import io.ribwatch.settings.BadSetting;
import io.ribwatch.settings.Environment;
import io.ribwatch.wire.bgp.BgpNeighbor;
import io.ribwatch.wire.net.IpAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The routers that may open a BGP session, and what the collector is to each. Bad settings stop the service here. */
public final class Neighbors {
    private static final String PASSWORDS = "RIBWATCH_COLLECTOR_BGP_PASSWORDS";

    /** Linux's TCP_MD5SIG_MAXKEYLEN. */
    private static final int MAX_PASSWORD_BYTES = 80;

    private final Map<IpAddress, BgpNeighbor> byAddress;
    private final Map<IpAddress, byte[]> passwords = new HashMap<>();
    private final Optional<Long> asn;
    private final Optional<IpAddress> routerId;
    private final int holdTime;
    private final Duration openTimeout;

    public Neighbors(CollectorSettings.Bgp settings, Duration openTimeout, Environment environment) {
        this.openTimeout = openTimeout;
        holdTime = Math.toIntExact(settings.holdTime().toSeconds());
        byAddress = parse(
                "bgp.neighbors",
                () -> BgpNeighbor.byAddress(settings.neighbors().orElse(List.of())));
        asn = parse("bgp.asn", () -> settings.asn().map(BgpNeighbor::parseAsn));
        routerId = settings.routerId()
                .map(text -> IpAddress.tryParse(text)
                        .filter(id -> !id.v6() && !id.isZero())
                        .orElseThrow(() -> SettingsCheck.bad(
                                "bgp.router-id", "'" + text + "' is not an IPv4 address other than 0.0.0.0")));
        if (routerId.isEmpty() && byAddress.keySet().stream().anyMatch(IpAddress::v6)) {
            throw SettingsCheck.bad("bgp.router-id", "it must be set for a neighbour with an IPv6 address");
        }
        try {
            environment.secret(PASSWORDS).ifPresent(this::readPasswords);
        } catch (BadSetting e) {
            throw SettingsCheck.bad("bgp.passwords", String.valueOf(e.getMessage()));
        }
    }

    private static <T> T parse(String setting, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw SettingsCheck.bad(setting, String.valueOf(e.getMessage()));
        }
    }

    /** A message quotes nothing of a line but an address: any other part may be a password. */
    private void readPasswords(String text) {
        List<String> lines = text.lines().toList();
        for (int index = 0; index < lines.size(); index++) {
            if (!lines.get(index).isBlank()) {
                readPassword(lines.get(index), "line " + (index + 1) + " of " + PASSWORDS);
            }
        }
    }

    private void readPassword(String line, String where) {
        String[] parts = line.split("=", 2);
        IpAddress address = IpAddress.tryParse(parts[0].strip())
                .filter(parsed -> parts.length == 2)
                .orElseThrow(() -> new BadSetting(where + " is not ADDRESS=PASSWORD"));
        byte[] password = parts[1].stripTrailing().getBytes(UTF_8);
        if (!byAddress.containsKey(address)) {
            throw new BadSetting(where + " is for " + address + ", which is not in ribwatch.collector.bgp.neighbors");
        }
        if (password.length == 0 || password.length > MAX_PASSWORD_BYTES) {
            throw new BadSetting(where + " must have a password of 1 to " + MAX_PASSWORD_BYTES + " bytes");
        }
        if (passwords.put(address, password) != null) {
            throw new BadSetting(where + " gives " + address + " a second password");
        }
    }

    public int size() {
        return byAddress.size();
    }

    public Optional<BgpNeighbor> at(IpAddress address) {
        return Optional.ofNullable(byAddress.get(address));
    }

    /** For TCP MD5. */
    public Map<IpAddress, byte[]> passwords() {
        return Map.copyOf(passwords);
    }

    /** @param ownAddress the one that the neighbour has connected to */
    public BgpSession.Local facing(BgpNeighbor neighbor, IpAddress ownAddress) {
        return new BgpSession.Local(asn.orElse(neighbor.asn()), routerId.orElse(ownAddress), holdTime, openTimeout);
    }
}
