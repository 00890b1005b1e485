package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.Change;

/** A compiled INSERT, UPDATE or DELETE. It counts its rows in its {@link Site}. */
interface Write {
    static Write compile(Site site, Change change) {
        Table table = site.subject.table();
        if (table == null) {
            return new ViewWrite(site, change);
        } else if (table.virtual() != null) {
            return new VirtualWrite(site, table, change);
        } else if (change instanceof Change.Insert insert) {
            return new Insertion(site, table, insert);
        } else if (change instanceof Change.Update update) {
            return new Update(site, table, update);
        }
        return new Deletion(site, table, (Change.Delete) change);
    }

    void run();

    void explain(Explanation out);
}
