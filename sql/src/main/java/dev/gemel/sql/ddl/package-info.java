/** CREATE, ALTER, DROP, ANALYZE and REINDEX, and the reading of the stored schema. */
package dev.gemel.sql.ddl;
