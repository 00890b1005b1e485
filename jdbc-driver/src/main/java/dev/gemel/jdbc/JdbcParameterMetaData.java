package dev.gemel.jdbc;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.sql.Types;

/** Describes parameters. In this dialect each takes a value of any type. */
final class JdbcParameterMetaData extends Unwrappable implements ParameterMetaData {
    private final int count;

    JdbcParameterMetaData(int count) {
        this.count = count;
    }

    private <T> T answer(int index, T answer) throws SQLException {
        if (index < 1 || index > count) {
            throw Errors.badIndex("parameter", index, count);
        }
        return answer;
    }

    @Override
    public int getParameterCount() {
        return count;
    }

    @Override
    public int isNullable(int index) throws SQLException {
        return answer(index, parameterNullableUnknown);
    }

    @Override
    public boolean isSigned(int index) throws SQLException {
        return answer(index, true);
    }

    @Override
    public int getPrecision(int index) throws SQLException {
        return answer(index, 0);
    }

    @Override
    public int getScale(int index) throws SQLException {
        return answer(index, 0);
    }

    @Override
    public int getParameterType(int index) throws SQLException {
        return answer(index, Types.OTHER);
    }

    @Override
    public String getParameterTypeName(int index) throws SQLException {
        return answer(index, "ANY");
    }

    @Override
    public String getParameterClassName(int index) throws SQLException {
        return answer(index, Object.class.getName());
    }

    @Override
    public int getParameterMode(int index) throws SQLException {
        return answer(index, parameterModeIn);
    }
}
