package dev.gemel.sql.pragma;

import dev.gemel.sql.DateSettings;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.StoredDates;
import dev.gemel.sql.runtime.Switch;
import org.jspecify.annotations.Nullable;

/** The pragmas for {@link Setting}s and {@link Switch}es. */
final class SettingPragmas {
    private SettingPragmas() {}

    static @Nullable Pragma find(String name) {
        Setting setting = Setting.find(name);
        if (setting == Setting.BUSY_TIMEOUT) {
            return Pragma.echo("timeout", call -> setting(call, setting));
        } else if (setting == Setting.THREADS) {
            return Pragma.echo(name, call -> setting(call, setting));
        } else if (setting != null && DateSettings.KEYS.contains(setting)) {
            return new Pragma(Pragma.Kind.VALUE, Program.Access.READ, name, call -> date(call, setting));
        } else if (setting != null) {
            return Pragma.value(name, call -> setting(call, setting));
        }
        for (Switch which : Switch.values()) {
            if (Names.same(which.name(), name)) {
                return Pragma.value(name, call -> toggle(call, which));
            }
        }
        return null;
    }

    static boolean truth(String name, String argument) {
        return switch (Names.fold(argument)) {
            case "on", "true", "yes", "1" -> true;
            case "off", "false", "no", "0" -> false;
            default ->
                throw SqlException.error("bad value '" + argument + "' for " + name + "; the valid ones are off, on");
        };
    }

    private static void setting(Pragma.Call call, Setting setting) {
        SessionState state = call.state();
        String argument = call.argument();
        boolean ofAttached =
                call.schema().isAttached() && (setting == Setting.SYNCHRONOUS || setting == Setting.CACHE_SIZE);
        if (ofAttached && argument != null) {
            state.stores()
                    .apply(
                            call.schema(),
                            setting,
                            state.stores().settings(call.schema()).with(setting, argument));
        } else if (argument != null
                && !state.settings()
                        .with(setting, argument)
                        .get(setting)
                        .equals(state.settings().get(setting))) {
            if (!setting.changeable()) {
                throw SqlException.error(setting.key() + " is fixed when the connection is opened: set it in the URL");
            }
            // As in SQLite, foreign keys cannot be switched half-way through a transaction, and trying is no error.
            if (setting != Setting.FOREIGN_KEYS || !state.inTransaction()) {
                state.change(setting, argument);
            }
        }
        Settings settings = ofAttached ? state.stores().settings(call.schema()) : state.settings();
        call.answer(
                switch (setting) {
                    case SYNCHRONOUS -> 2 - setting.choices().indexOf(settings.get(setting));
                    case BUSY_TIMEOUT, CACHE_SIZE, THREADS -> settings.number(setting);
                    case FOREIGN_KEYS, READ_ONLY, BACKGROUND -> settings.enabled(setting);
                    default -> settings.get(setting);
                });
    }

    private static void date(Pragma.Call call, Setting setting) {
        StoredDates stored = new StoredDates(call.state().stores().get(call.schema()));
        String argument = call.argument();
        Settings settings = call.state().settings();
        if (argument != null) {
            stored.write(
                    stored.read().with(setting, settings.with(setting, argument).get(setting)));
        }
        call.answer(stored.read().orElse(settings).get(setting));
    }

    private static void toggle(Pragma.Call call, Switch which) {
        String argument = call.argument();
        if (argument != null) {
            call.state().set(which, truth(Names.fold(which.name()), argument));
        }
        call.answer(call.state().isOn(which));
    }
}
