package io.ribwatch.system.openbmp;

import io.ribwatch.system.routers.Scene;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;

/** Gives each test a router of the shared stack, and a login of the role. */
abstract class ViewsCase {
    Scene scene;
    Router router;
    TestDatabase database;
    Reader reader;
    String name;

    @BeforeEach
    void connect(TestInfo test) throws Exception {
        name = "openbmp-" + test.getTestMethod().orElseThrow().getName();
        scene = Scene.of(name);
        router = scene.router;
        database = TestStack.shared().database();
        reader = Reader.logIn(database);
        // No answer may depend on it.
        reader.execute("SET TIME ZONE 'Asia/Kathmandu'");
    }

    @AfterEach
    void disconnect() throws Exception {
        reader.close();
        scene.close();
    }

    /** Fills in {@code $peers} with the IDs of this router's peers, as Grafana does. */
    String fill(String query) throws SQLException {
        List<String> peers =
                reader.rows("SELECT quote_literal(peer_hash_id) FROM v_peers WHERE routername = '" + name + "'");
        return query.replace("$peers", peers.isEmpty() ? "NULL" : String.join(", ", peers));
    }

    List<String> rows(String query) throws SQLException {
        return reader.rows(fill(query));
    }
}
