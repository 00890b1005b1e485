package dev.gemel.boot;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;
import org.springframework.transaction.annotation.Transactional;

interface Payments extends JpaRepository<Payment, Long> {
    Page<Payment> findByPaidAfterOrderByPaid(LocalDateTime since, Pageable page);

    @Transactional
    long deleteByPaidBefore(LocalDateTime cut);

    @Query(nativeQuery = true, value = "select sum(amount) from payment group by code order by code")
    List<BigDecimal> sums();

    @Query(nativeQuery = true, value = "select paid from payment where code = 'a'")
    LocalDateTime firstPaid();
}
