package dev.gemel.tests.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Full-text search: indexing in commits of ten, the size of the index, each form of query, and updates. A million rows ask for
 * 200,000 documents. Their words follow Zipf's law, and their lengths a log-normal spread.
 */
final class SearchSuite {
    private static final int WORDS = 500_000;
    private static final int QUERIES_PER_FORM = 40;
    private static final String COUNT = "SELECT count(*) FROM t WHERE t MATCH ?";
    private static final String BEST = "SELECT rowid FROM t WHERE t MATCH ? ORDER BY rank LIMIT 10";

    /** In the query, C stands for a common word, M for one of middling frequency, R for a rare one, and P for three letters. */
    private record Form(String name, String sql, String query) {}

    private static final List<Form> FORMS = List.of(
            new Form("search-rare", "SELECT rowid FROM t WHERE t MATCH ?", "R"),
            new Form("search-word", "SELECT rowid FROM t WHERE t MATCH ?", "M"),
            new Form("search-common", COUNT, "C"),
            new Form("search-and", COUNT, "C M"),
            new Form("search-or", COUNT, "M or M or M"),
            new Form("search-not", COUNT, "M not C"),
            new Form("search-phrase", COUNT, "C + C"),
            new Form("search-near", COUNT, "near(C M, 5)"),
            new Form("search-prefix", COUNT, "P*"),
            new Form("search-column", COUNT, "title: C"),
            new Form("search-initial", COUNT, "^C"),
            new Form("search-newest", "SELECT rowid FROM t WHERE t MATCH ? ORDER BY rowid DESC LIMIT 10", "C"),
            new Form("search-best", BEST, "C"),
            new Form("search-best-or", BEST, "C or M or R"),
            new Form(
                    "search-weights",
                    "SELECT rowid FROM t WHERE t MATCH ? ORDER BY bm25(t, 10, 1), rowid LIMIT 10",
                    "M"),
            new Form(
                    "search-snippet",
                    "SELECT highlight(t, 0, '[', ']'), snippet(t, 1, '[', ']', '...', 12) FROM t WHERE t MATCH ? ORDER BY rank LIMIT 10",
                    "M or R"));

    static final List<String> NAMES = FORMS.stream().map(Form::name).toList();

    private final Trial trial;
    private final int documents;
    private final SplittableRandom random;
    private final String[] words = new String[WORDS];

    SearchSuite(Trial trial) {
        this.trial = trial;
        documents = trial.data().rows() / 5;
        random = new SplittableRandom(trial.data().random(0, 0));
    }

    void run() throws Exception {
        // Without content, the whole file is the index.
        index(trial.in("contentless"), ", content = ''", "search-index-only");
        Trial stored = trial.in("stored");
        index(stored, "", "search-indexing");
        try (Client client = new Client(stored.connect())) {
            for (Form form : FORMS) {
                List<String> queries = new ArrayList<>();
                while (queries.size() < QUERIES_PER_FORM) {
                    queries.add(query(form.query));
                }
                if (trial.focus().includes(form.name)) {
                    long nanos = trial.warmNanos(form.name, () -> {
                        long digest = 0;
                        for (String query : queries) {
                            digest = 31 * digest + client.digest(form.sql, query);
                        }
                        return digest;
                    });
                    trial.figure(form.name + ".us", nanos / 1e3 / QUERIES_PER_FORM);
                }
            }
        }
        update(stored);
    }

    /** Gives a twentieth of the documents, at random, a new body. */
    private void update(Trial stored) throws Exception {
        List<String> bodies = new ArrayList<>();
        while (bodies.size() < documents / 20) {
            bodies.add(body());
        }
        long start = System.nanoTime();
        try (Client client = new Client(stored.connect())) {
            client.connection.setAutoCommit(false);
            for (int i = 1; i <= bodies.size(); i++) {
                client.update(
                        "UPDATE t SET body = ? WHERE rowid = ?", bodies.get(i - 1), 1 + random.nextInt(documents));
                if (i % 10 == 0 || i == bodies.size()) {
                    client.connection.commit();
                }
            }
            trial.answer("search-update", client.number(COUNT, word(50)));
        }
        trial.figure("search-update.us", (System.nanoTime() - start) / 1e3 / bodies.size());
    }

    private String body() {
        return text(1 + (int) Math.exp(4.2 + 0.8 * random.nextGaussian()));
    }

    /** Making the text is not timed. Closing is, so that work put off is counted. */
    private void index(Trial own, String options, String name) throws Exception {
        long makingNanos = 0;
        long start = System.nanoTime();
        try (Client client = new Client(own.connect())) {
            client.update("CREATE VIRTUAL TABLE t USING fts5(title, body" + options + ")");
            client.connection.setAutoCommit(false);
            for (int i = 1; i <= documents; i++) {
                long begun = System.nanoTime();
                String title = text(2 + random.nextInt(8));
                String body = body();
                makingNanos += System.nanoTime() - begun;
                client.update("INSERT INTO t VALUES (?, ?)", title, body);
                if (i % 10 == 0 || i == documents) {
                    client.connection.commit();
                }
            }
        }
        trial.figure(name + ".us", (System.nanoTime() - start - makingNanos) / 1e3 / documents);
        trial.figure(name + ".size-MB", own.sizeBytes() / 1e6);
    }

    private String text(int length) {
        StringBuilder text = new StringBuilder();
        for (int i = 1; i <= length; i++) {
            // As in English, the tail falls off more steeply than the first ten thousand words.
            int rank = random.nextInt(12) > 0
                    ? between(1, 10_000)
                    : (int) Math.min(WORDS - 1, 10_000 / (1 - 0.98 * random.nextDouble()));
            text.append(word(rank)).append(random.nextInt(15) == 0 ? ". " : " ");
        }
        return text.toString();
    }

    /** A rank, with a chance in inverse proportion to it. */
    private int between(int low, int high) {
        return (int) (low * Math.pow((double) high / low, random.nextDouble()));
    }

    /** Rarer words are longer. */
    private String word(int rank) {
        if (words[rank] == null) {
            SplittableRandom letters = new SplittableRandom(rank);
            StringBuilder word = new StringBuilder();
            for (int i = 2 + (int) (Math.log(rank) / 2) + letters.nextInt(3); i > 0; i--) {
                String choices = i % 2 == 0 ? "ttnnssrrhldcmfpgwbvk" : "eeeaaooiiuy";
                word.append(choices.charAt(letters.nextInt(choices.length())));
            }
            words[rank] = word.toString();
        }
        return words[rank];
    }

    private String query(String form) {
        StringBuilder query = new StringBuilder();
        for (int i = 0; i < form.length(); i++) {
            char c = form.charAt(i);
            query.append(
                    switch (c) {
                        case 'C' -> word(between(5, 200));
                        case 'M' -> word(between(200, 10_000));
                        case 'R' -> word(between(10_000, 100_000));
                        case 'P' -> word(between(200, 10_000)).substring(0, 3);
                        default -> String.valueOf(Character.toUpperCase(c));
                    });
        }
        return query.toString();
    }
}
