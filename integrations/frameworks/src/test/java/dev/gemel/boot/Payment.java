package dev.gemel.boot;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.time.LocalDateTime;

@Entity
class Payment {
    @Id
    @GeneratedValue
    Long id;

    @Column(unique = true)
    String code;

    BigDecimal amount;
    LocalDateTime paid;

    Payment() {}

    Payment(String code, String amount, LocalDateTime paid) {
        this.code = code;
        this.amount = new BigDecimal(amount);
        this.paid = paid;
    }
}
