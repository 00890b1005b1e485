package dev.gemel.hibernate;

import org.hibernate.MappingException;
import org.hibernate.dialect.sequence.SequenceSupport;

/**
 * A sequence is a table of one row, with the layout of Hibernate's own fallback, so an imported database carries on.
 * That fallback advances the counter on a second connection, which waits for the first one's write lock. This advances
 * it in the session's transaction; a rollback therefore takes the counter back, and ids must not be pooled in memory.
 */
final class CounterTables implements SequenceSupport {
    static final String LISTING = """
            select name as sequence_name, null as sequence_catalog, null as sequence_schema,
                   1 as start_value, 1 as minimum_value, 9223372036854775807 as maximum_value, 1 as increment
            from sqlite_master m
            where type = 'table' and (select group_concat(c.name) from pragma_table_info(m.name) c) = 'next_val'""";

    @Override
    public boolean supportsPooledSequences() {
        return false;
    }

    @Override
    public String getSequenceNextValString(String name) {
        return "update " + name + " set next_val = next_val + 1 returning next_val - 1";
    }

    @Override
    public String getSelectSequenceNextValString(String name) {
        throw new MappingException(
                "Gemel cannot draw from the sequence " + name + " inside a query; use GenerationType.IDENTITY");
    }

    @Override
    public String[] getCreateSequenceStrings(String name, int initialValue, int increment) {
        if (increment != 1) {
            throw new MappingException("the sequence " + name + " must count up by 1 in Gemel, not by " + increment);
        }
        return new String[] {
            "create table " + name + " (next_val bigint)", "insert into " + name + " values (" + initialValue + ")"
        };
    }

    @Override
    public String[] getCreateSequenceStrings(String name, int initialValue, int increment, String options) {
        if (options != null && !options.isEmpty()) {
            throw new MappingException("the sequence " + name + " cannot have options in Gemel: " + options);
        }
        return getCreateSequenceStrings(name, initialValue, increment);
    }

    @Override
    public String getDropSequenceString(String name) {
        return "drop table if exists " + name;
    }

    @Override
    public String getRestartSequenceString(String name, long next) {
        return "update " + name + " set next_val = " + next;
    }
}
