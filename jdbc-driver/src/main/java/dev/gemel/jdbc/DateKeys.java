package dev.gemel.jdbc;

import dev.gemel.sql.DateSettings;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.session.BulkAccess;
import dev.gemel.sql.session.Inspection;
import dev.gemel.sql.session.LocalSession;
import java.util.List;

/** Holds the date keys of a new connection against those that its database stores. */
final class DateKeys {
    private DateKeys() {}

    /**
     * The URL's keys, which are the session's, are stored where no class is, and must agree where one is.
     *
     * @param suggested the keys that came as properties. They count only for a new database, and else warn if they differ.
     */
    static void apply(LocalSession session, Settings suggested, List<String> warnings) {
        Settings url = session.settings();
        if (!DateSettings.areGiven(url) && !DateSettings.areGiven(suggested)) {
            return;
        }
        Inspection inspection = new Inspection(session);
        if (inspection.storedDates().dateClass() == null
                && !session.readOnly()
                && (DateSettings.areGiven(url) || isNew(session))) {
            store(session, inspection, suggested);
        }
        DateSettings dates = inspection.storedDates().orElse(url);
        for (Setting key : DateSettings.KEYS) {
            Settings asking = url.isGiven(key) ? url : suggested;
            if (asking.isGiven(key) && !asking.get(key).equals(dates.get(key))) {
                String difference = key.key() + " is " + dates.get(key) + " in this database, not " + asking.get(key)
                        + "; PRAGMA " + key.key() + " changes it, but converts no rows";
                if (url.isGiven(key)) {
                    throw SqlException.error(difference);
                }
                warnings.add("a property has no effect: " + difference);
            }
        }
    }

    private static boolean isNew(LocalSession session) {
        Schema main = session.catalog().main();
        return main.tables().isEmpty() && main.views().isEmpty();
    }

    /** Another connection may be doing the same, so it looks again under the lock. */
    private static void store(LocalSession session, Inspection inspection, Settings suggested) {
        session.execute("BEGIN IMMEDIATE");
        Settings keys = session.settings();
        if (isNew(session)) {
            for (Setting key : DateSettings.KEYS) {
                keys = suggested.isGiven(key) && !keys.isGiven(key) ? keys.with(key, suggested.get(key)) : keys;
            }
        }
        new BulkAccess(session).storeDates(inspection.storedDates().orElse(keys));
        session.commit();
    }
}
