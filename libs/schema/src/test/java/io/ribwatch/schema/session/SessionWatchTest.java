package io.ribwatch.schema.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class SessionWatchTest {
    private final List<String> warnings = new ArrayList<>();
    private final SessionWatch watch = new SessionWatch(warnings::add);

    private record Socket(AtomicBoolean closed, int announcedPid) implements Link {
        @Override
        public List<String> ask(String query) {
            throw new AssertionError("a watched connection is busy with its own statements");
        }

        @Override
        public boolean isClosed() {
            return closed.get();
        }

        @Override
        public void abort() {
            closed.set(true);
        }

        @Override
        public void close() {
            abort();
        }
    }

    private Link watched(String id, boolean standby) {
        Link link = new Socket(new AtomicBoolean(), 0);
        watch.add(new Session(link, id, standby));
        return link;
    }

    private void fail(int times, String state) {
        for (int i = 0; i < times; i++) {
            watch.check(() -> {
                throw new SQLException("no answer", state);
            });
        }
    }

    @Test
    void onlyASessionThatThePrimaryLacksIsClosed() {
        List<Link> links = List.of(watched("kept", false), watched("lost", false), watched("on a replica", true));
        watch.check(() -> Set.of("kept"));
        assertThat(links).extracting(Link::isClosed).containsExactly(false, true, false);
        assertThat(warnings).singleElement().asString().contains("no longer has");
    }

    @Test
    void aSessionThatBeginsDuringTheQuestionIsNotJudgedByItsAnswer() {
        List<Link> links = new ArrayList<>(List.of(watched("old", false)));
        watch.check(() -> {
            links.add(watched("new", false));
            return Set.of("old");
        });
        assertThat(links).noneMatch(Link::isClosed);
    }

    @Test
    void threeQuestionsInARowWithoutAnAnswerCloseAll() {
        List<Link> links = List.of(watched("a", false), watched("b", true));
        fail(2, null);
        watch.check(() -> Set.of("a"));
        fail(2, "08001");
        assertThat(links).noneMatch(Link::isClosed);
        fail(1, null);
        assertThat(links).allMatch(Link::isClosed);
    }

    @Test
    void aServerThatIsFullOrHasANewPasswordIsStillThere() {
        Link link = watched("a", false);
        fail(10, "53300");
        fail(10, "28P01");
        assertThat(link.isClosed()).isFalse();
    }
}
