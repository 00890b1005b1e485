package dev.gemel.hibernate;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.UUID;

@Entity
@Table(uniqueConstraints = @UniqueConstraint(columnNames = {"author_id", "title"}))
class Book {
    @Id
    @GeneratedValue
    Long id;

    @Version
    int revision;

    @ManyToOne
    Author author;

    String title;
    boolean lent;
    BigDecimal price;
    UUID tag;
    LocalDate published;
    LocalTime opens;
    LocalDateTime due;
    Instant added;

    @Lob
    String summary;

    Book() {}

    Book(Author author, String title) {
        this.author = author;
        this.title = title;
    }
}
