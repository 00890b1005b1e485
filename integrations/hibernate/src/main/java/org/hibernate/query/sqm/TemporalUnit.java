package org.hibernate.query.sqm;

/** Stands in for Hibernate 6's class while {@code Hibernate6Dialect} is compiled. No class file is made of it. */
public enum TemporalUnit {}
