== rows of literals among other rows
SELECT * FROM (VALUES (1, 'a'), (2 + 0, 'b'), (-3, NULL) /* c */ , (4.5, x'00'), ((SELECT 5), 'e'), (0x10, 'it''s'));
> 1|a
> 2|b
> -3|NULL
> 4.5|x'00'
> 5|e
> 16|it's
VALUES (1), (2), (3, 4);
! all VALUES must have the same number of terms
SELECT * FROM (VALUES (1)), (VALUES (2), ((VALUES (3))), (4));
> 1|2
> 1|3
> 1|4
VALUES (1) UNION ALL SELECT coalesce(NULL, (2));
> 1
> 2

== lists of literals after IN
SELECT 1 IN (1), (2), 3 NOT IN (-3, NULL), 'a' IN ('b', 'a' || ''), -9223372036854775808 IN (-9223372036854775808);
> 1|2|NULL|1|1
SELECT 1 IN (1,);
! syntax error
