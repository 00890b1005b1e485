-- Every form of frame. A row of an answer is a row of the table, and a column lists the names in its frame.

== ROWS frames
CREATE TABLE t(name, k);
INSERT INTO t VALUES ('a', NULL), ('b', NULL), ('c', 1), ('d', 2), ('e', 2), ('f', 3), ('g', 6), ('h', 6), ('i', 8);
SELECT name,
    group_concat(name, '') OVER (w ROWS UNBOUNDED PRECEDING),
    group_concat(name, '') OVER (w ROWS 2 PRECEDING),
    group_concat(name, '') OVER (w ROWS CURRENT ROW),
    group_concat(name, '') OVER (w ROWS 0 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k, name) ORDER BY name;
> a|a|a|a|a
> b|ab|ab|b|b
> c|abc|abc|c|c
> d|abcd|bcd|d|d
> e|abcde|cde|e|e
> f|abcdef|def|f|f
> g|abcdefg|efg|g|g
> h|abcdefgh|fgh|h|h
> i|abcdefghi|ghi|i|i
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k, name) ORDER BY name;
> a|NULL|a|abc|abcdefghi
> b|a|ab|abcd|abcdefghi
> c|ab|abc|abcde|abcdefghi
> d|abc|abcd|abcdef|abcdefghi
> e|abcd|abcde|abcdefg|abcdefghi
> f|abcde|abcdef|abcdefgh|abcdefghi
> g|abcdef|abcdefg|abcdefghi|abcdefghi
> h|abcdefg|abcdefgh|abcdefghi|abcdefghi
> i|abcdefgh|abcdefghi|abcdefghi|abcdefghi
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND 2 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k, name) ORDER BY name;
> a|NULL|a|abc|abcdefghi|NULL
> b|a|ab|abcd|abcdefghi|NULL
> c|ab|bc|bcde|bcdefghi|NULL
> d|abc|cd|cdef|cdefghi|NULL
> e|bcd|de|defg|defghi|NULL
> f|cde|ef|efgh|efghi|NULL
> g|def|fg|fghi|fghi|NULL
> h|efg|gh|ghi|ghi|NULL
> i|fgh|hi|hi|hi|NULL
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 FOLLOWING AND 3 FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 2 FOLLOWING AND 1 FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k, name) ORDER BY name;
> a|ab|abcdefghi|bcd|cdefghi|NULL
> b|bc|bcdefghi|cde|defghi|NULL
> c|cd|cdefghi|def|efghi|NULL
> d|de|defghi|efg|fghi|NULL
> e|ef|efghi|fgh|ghi|NULL
> f|fg|fghi|ghi|hi|NULL
> g|gh|ghi|hi|i|NULL
> h|hi|hi|i|NULL|NULL
> i|i|i|NULL|NULL|NULL
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k DESC, name) ORDER BY name;
> a|ighfdec|ighfdeca|ighfdecab|ighfdecab
> b|ighfdeca|ighfdecab|ighfdecab|ighfdecab
> c|ighfde|ighfdec|ighfdecab|ighfdecab
> d|ighf|ighfd|ighfdec|ighfdecab
> e|ighfd|ighfde|ighfdeca|ighfdecab
> f|igh|ighf|ighfde|ighfdecab
> g|i|ig|ighf|ighfdecab
> h|ig|igh|ighfd|ighfdecab
> i|NULL|i|igh|ighfdecab
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND 2 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k DESC, name) ORDER BY name;
> a|dec|ca|cab|cab|NULL
> b|eca|ab|ab|ab|NULL
> c|fde|ec|ecab|ecab|NULL
> d|ghf|fd|fdec|fdecab|NULL
> e|hfd|de|deca|decab|NULL
> f|igh|hf|hfde|hfdecab|NULL
> g|i|ig|ighf|ighfdecab|NULL
> h|ig|gh|ghfd|ghfdecab|NULL
> i|NULL|i|igh|ighfdecab|NULL
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 FOLLOWING AND 3 FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w ROWS BETWEEN 2 FOLLOWING AND 1 FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k DESC, name) ORDER BY name;
> a|ab|ab|b|NULL|NULL
> b|b|b|NULL|NULL|NULL
> c|ca|cab|ab|b|NULL
> d|de|decab|eca|cab|NULL
> e|ec|ecab|cab|ab|NULL
> f|fd|fdecab|dec|ecab|NULL
> g|gh|ghfdecab|hfd|fdecab|NULL
> h|hf|hfdecab|fde|decab|NULL
> i|ig|ighfdecab|ghf|hfdecab|NULL
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|abcdefghi|bcdefghi|cdefghi|acdefghi
> b|abcdefghi|acdefghi|cdefghi|bcdefghi
> c|abcdefghi|abdefghi|abdefghi|abcdefghi
> d|abcdefghi|abcefghi|abcfghi|abcdfghi
> e|abcdefghi|abcdfghi|abcfghi|abcefghi
> f|abcdefghi|abcdeghi|abcdeghi|abcdefghi
> g|abcdefghi|abcdefhi|abcdefi|abcdefgi
> h|abcdefghi|abcdefgi|abcdefi|abcdefhi
> i|abcdefghi|abcdefgh|abcdefgh|abcdefghi
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|ab|b|NULL|a
> b|abc|ac|c|bc
> c|abcd|abd|abd|abcd
> d|bcde|bce|bc|bcd
> e|cdef|cdf|cf|cef
> f|defg|deg|deg|defg
> g|efgh|efh|ef|efg
> h|fghi|fgi|fi|fhi
> i|ghi|gh|gh|ghi
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|bc|bc|c|c
> b|cd|cd|cd|cd
> c|de|de|de|de
> d|ef|ef|f|f
> e|fg|fg|fg|fg
> f|gh|gh|gh|gh
> g|hi|hi|i|i
> h|i|i|i|i
> i|NULL|NULL|NULL|NULL

== RANGE frames
CREATE TABLE t(name, k);
INSERT INTO t VALUES ('a', NULL), ('b', NULL), ('c', 1), ('d', 2), ('e', 2), ('f', 3), ('g', 6), ('h', 6), ('i', 8);
SELECT name,
    group_concat(name, '') OVER (w RANGE UNBOUNDED PRECEDING),
    group_concat(name, '') OVER (w RANGE 2 PRECEDING),
    group_concat(name, '') OVER (w RANGE CURRENT ROW),
    group_concat(name, '') OVER (w RANGE 0 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|ab|ab|ab|ab
> b|ab|ab|ab|ab
> c|abc|c|c|c
> d|abcde|cde|de|de
> e|abcde|cde|de|de
> f|abcdef|cdef|f|f
> g|abcdefgh|gh|gh|gh
> h|abcdefgh|gh|gh|gh
> i|abcdefghi|ghi|i|i
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|ab|ab|ab|abcdefghi
> b|ab|ab|ab|abcdefghi
> c|ab|abc|abcdef|abcdefghi
> d|abc|abcde|abcdef|abcdefghi
> e|abc|abcde|abcdef|abcdefghi
> f|abcde|abcdef|abcdef|abcdefghi
> g|abcdef|abcdefgh|abcdefghi|abcdefghi
> h|abcdef|abcdefgh|abcdefghi|abcdefghi
> i|abcdefgh|abcdefghi|abcdefghi|abcdefghi
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN 3 PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND 2 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|ab|ab|ab|abcdefghi|ab
> b|ab|ab|ab|abcdefghi|ab
> c|NULL|c|cdef|cdefghi|NULL
> d|c|cde|cdef|cdefghi|NULL
> e|c|cde|cdef|cdefghi|NULL
> f|cde|def|def|defghi|NULL
> g|f|gh|ghi|ghi|NULL
> h|f|gh|ghi|ghi|NULL
> i|gh|i|i|i|NULL
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN CURRENT ROW AND 1 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 FOLLOWING AND 3 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 2 FOLLOWING AND 1 FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|ab|abcdefghi|ab|abcdefghi|ab
> b|ab|abcdefghi|ab|abcdefghi|ab
> c|cde|cdefghi|def|fghi|NULL
> d|def|defghi|f|ghi|NULL
> e|def|defghi|f|ghi|NULL
> f|f|fghi|gh|ghi|NULL
> g|gh|ghi|i|i|NULL
> h|gh|ghi|i|i|NULL
> i|i|i|NULL|NULL|NULL
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k DESC) ORDER BY name;
> a|ighfdecab|ighfdecab|ighfdecab|ighfdecab
> b|ighfdecab|ighfdecab|ighfdecab|ighfdecab
> c|ighfde|ighfdec|ighfdec|ighfdecab
> d|ighf|ighfde|ighfdec|ighfdecab
> e|ighf|ighfde|ighfdec|ighfdecab
> f|igh|ighf|ighfdec|ighfdecab
> g|i|igh|igh|ighfdecab
> h|i|igh|igh|ighfdecab
> i|NULL|i|igh|ighfdecab
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN 3 PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND 2 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k DESC) ORDER BY name;
> a|ab|ab|ab|ab|ab
> b|ab|ab|ab|ab|ab
> c|fde|dec|dec|decab|NULL
> d|f|fde|fdec|fdecab|NULL
> e|f|fde|fdec|fdecab|NULL
> f|gh|f|fdec|fdecab|NULL
> g|i|gh|gh|ghfdecab|NULL
> h|i|gh|gh|ghfdecab|NULL
> i|NULL|i|igh|ighfdecab|NULL
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN CURRENT ROW AND 1 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 FOLLOWING AND 3 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 2 FOLLOWING AND 1 FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k DESC) ORDER BY name;
> a|ab|ab|ab|ab|ab
> b|ab|ab|ab|ab|ab
> c|c|cab|NULL|ab|NULL
> d|dec|decab|c|ab|NULL
> e|dec|decab|c|ab|NULL
> f|fde|fdecab|dec|cab|NULL
> g|gh|ghfdecab|f|fdecab|NULL
> h|gh|ghfdecab|f|fdecab|NULL
> i|i|ighfdecab|gh|ghfdecab|NULL
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|abcdefghi|bcdefghi|cdefghi|acdefghi
> b|abcdefghi|acdefghi|cdefghi|bcdefghi
> c|abcdefghi|abdefghi|abdefghi|abcdefghi
> d|abcdefghi|abcefghi|abcfghi|abcdfghi
> e|abcdefghi|abcdfghi|abcfghi|abcefghi
> f|abcdefghi|abcdeghi|abcdeghi|abcdefghi
> g|abcdefghi|abcdefhi|abcdefi|abcdefgi
> h|abcdefghi|abcdefgi|abcdefi|abcdefhi
> i|abcdefghi|abcdefgh|abcdefgh|abcdefghi
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|ab|b|NULL|a
> b|ab|a|NULL|b
> c|cde|de|de|cde
> d|cdef|cef|cf|cdf
> e|cdef|cdf|cf|cef
> f|cdef|cde|cde|cdef
> g|gh|h|NULL|g
> h|gh|g|NULL|h
> i|ghi|gh|gh|ghi
SELECT name,
    group_concat(name, '') OVER (w RANGE BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|ab|b|NULL|a
> b|ab|a|NULL|b
> c|def|def|def|def
> d|f|f|f|f
> e|f|f|f|f
> f|NULL|NULL|NULL|NULL
> g|i|i|i|i
> h|i|i|i|i
> i|NULL|NULL|NULL|NULL

== GROUPS frames
CREATE TABLE t(name, k);
INSERT INTO t VALUES ('a', NULL), ('b', NULL), ('c', 1), ('d', 2), ('e', 2), ('f', 3), ('g', 6), ('h', 6), ('i', 8);
SELECT name,
    group_concat(name, '') OVER (w GROUPS UNBOUNDED PRECEDING),
    group_concat(name, '') OVER (w GROUPS 2 PRECEDING),
    group_concat(name, '') OVER (w GROUPS CURRENT ROW),
    group_concat(name, '') OVER (w GROUPS 0 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|ab|ab|ab|ab
> b|ab|ab|ab|ab
> c|abc|abc|c|c
> d|abcde|abcde|de|de
> e|abcde|abcde|de|de
> f|abcdef|cdef|f|f
> g|abcdefgh|defgh|gh|gh
> h|abcdefgh|defgh|gh|gh
> i|abcdefghi|fghi|i|i
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|NULL|ab|abcde|abcdefghi
> b|NULL|ab|abcde|abcdefghi
> c|ab|abc|abcdef|abcdefghi
> d|abc|abcde|abcdefgh|abcdefghi
> e|abc|abcde|abcdefgh|abcdefghi
> f|abcde|abcdef|abcdefghi|abcdefghi
> g|abcdef|abcdefgh|abcdefghi|abcdefghi
> h|abcdef|abcdefgh|abcdefghi|abcdefghi
> i|abcdefgh|abcdefghi|abcdefghi|abcdefghi
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN 3 PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 PRECEDING AND 2 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|NULL|ab|abcde|abcdefghi|NULL
> b|NULL|ab|abcde|abcdefghi|NULL
> c|ab|abc|abcdef|abcdefghi|NULL
> d|abc|cde|cdefgh|cdefghi|NULL
> e|abc|cde|cdefgh|cdefghi|NULL
> f|abcde|def|defghi|defghi|NULL
> g|cdef|fgh|fghi|fghi|NULL
> h|cdef|fgh|fghi|fghi|NULL
> i|defgh|ghi|ghi|ghi|NULL
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN CURRENT ROW AND 1 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 FOLLOWING AND 3 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 2 FOLLOWING AND 1 FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|abc|abcdefghi|cdef|defghi|NULL
> b|abc|abcdefghi|cdef|defghi|NULL
> c|cde|cdefghi|defgh|fghi|NULL
> d|def|defghi|fghi|ghi|NULL
> e|def|defghi|fghi|ghi|NULL
> f|fgh|fghi|ghi|i|NULL
> g|ghi|ghi|i|NULL|NULL
> h|ghi|ghi|i|NULL|NULL
> i|i|i|NULL|NULL|NULL
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k DESC) ORDER BY name;
> a|ighfdec|ighfdecab|ighfdecab|ighfdecab
> b|ighfdec|ighfdecab|ighfdecab|ighfdecab
> c|ighfde|ighfdec|ighfdecab|ighfdecab
> d|ighf|ighfde|ighfdecab|ighfdecab
> e|ighf|ighfde|ighfdecab|ighfdecab
> f|igh|ighf|ighfdec|ighfdecab
> g|i|igh|ighfde|ighfdecab
> h|i|igh|ighfde|ighfdecab
> i|NULL|i|ighf|ighfdecab
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN 3 PRECEDING AND 1 PRECEDING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 PRECEDING AND 2 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 PRECEDING AND 2 PRECEDING)
  FROM t WINDOW w AS (ORDER BY k DESC) ORDER BY name;
> a|fdec|cab|cab|cab|NULL
> b|fdec|cab|cab|cab|NULL
> c|ghfde|dec|decab|decab|NULL
> d|ighf|fde|fdecab|fdecab|NULL
> e|ighf|fde|fdecab|fdecab|NULL
> f|igh|ghf|ghfdec|ghfdecab|NULL
> g|i|igh|ighfde|ighfdecab|NULL
> h|i|igh|ighfde|ighfdecab|NULL
> i|NULL|i|ighf|ighfdecab|NULL
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN CURRENT ROW AND 1 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 FOLLOWING AND 3 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 2 FOLLOWING AND 1 FOLLOWING)
  FROM t WINDOW w AS (ORDER BY k DESC) ORDER BY name;
> a|ab|ab|NULL|NULL|NULL
> b|ab|ab|NULL|NULL|NULL
> c|cab|cab|ab|NULL|NULL
> d|dec|decab|cab|ab|NULL
> e|dec|decab|cab|ab|NULL
> f|fde|fdecab|decab|cab|NULL
> g|ghf|ghfdecab|fdec|decab|NULL
> h|ghf|ghfdecab|fdec|decab|NULL
> i|igh|ighfdecab|ghfde|fdecab|NULL
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w GROUPS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|abcdefghi|bcdefghi|cdefghi|acdefghi
> b|abcdefghi|acdefghi|cdefghi|bcdefghi
> c|abcdefghi|abdefghi|abdefghi|abcdefghi
> d|abcdefghi|abcefghi|abcfghi|abcdfghi
> e|abcdefghi|abcdfghi|abcfghi|abcefghi
> f|abcdefghi|abcdeghi|abcdeghi|abcdefghi
> g|abcdefghi|abcdefhi|abcdefi|abcdefgi
> h|abcdefghi|abcdefgi|abcdefi|abcdefhi
> i|abcdefghi|abcdefgh|abcdefgh|abcdefghi
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w GROUPS BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w GROUPS BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w GROUPS BETWEEN 2 PRECEDING AND 1 FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|abc|bc|c|ac
> b|abc|ac|c|bc
> c|abcde|abde|abde|abcde
> d|abcdef|abcef|abcf|abcdf
> e|abcdef|abcdf|abcf|abcef
> f|cdefgh|cdegh|cdegh|cdefgh
> g|defghi|defhi|defi|defgi
> h|defghi|defgi|defi|defhi
> i|fghi|fgh|fgh|fghi
SELECT name,
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE NO OTHERS),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE CURRENT ROW),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE GROUP),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 FOLLOWING AND 2 FOLLOWING EXCLUDE TIES)
  FROM t WINDOW w AS (ORDER BY k) ORDER BY name;
> a|cde|cde|cde|cde
> b|cde|cde|cde|cde
> c|def|def|def|def
> d|fgh|fgh|fgh|fgh
> e|fgh|fgh|fgh|fgh
> f|ghi|ghi|ghi|ghi
> g|i|i|i|i
> h|i|i|i|i
> i|NULL|NULL|NULL|NULL

== RANGE with NULLs at either end, fractions, and keys that are not numbers
CREATE TABLE t(name, k);
INSERT INTO t VALUES ('a', NULL), ('b', -1), ('c', 0.5), ('d', 1), ('e', 1.0), ('f', 2.25), ('g', 'x'), ('h', 'x'),
  ('i', 'y'), ('j', x'00');
SELECT name,
    group_concat(name, '') OVER (ORDER BY k RANGE BETWEEN 1.5 PRECEDING AND 0.5 FOLLOWING),
    group_concat(name, '') OVER (ORDER BY k DESC RANGE BETWEEN 1.25 PRECEDING AND CURRENT ROW)
  FROM t ORDER BY name;
> a|a|a
> b|b|b
> c|bcde|dec
> d|cde|fde
> e|cde|fde
> f|def|f
> g|gh|gh
> h|gh|gh
> i|i|i
> j|j|j
SELECT name,
    count(*) OVER (ORDER BY k NULLS LAST RANGE BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING),
    count(*) OVER (ORDER BY k DESC NULLS FIRST RANGE BETWEEN UNBOUNDED PRECEDING AND 1 FOLLOWING),
    count(*) OVER (ORDER BY k NULLS LAST RANGE BETWEEN 1 FOLLOWING AND 2 FOLLOWING)
  FROM t ORDER BY name;
> a|1|1|1
> b|10|10|3
> c|9|9|1
> d|9|9|1
> e|9|9|1
> f|6|6|0
> g|5|5|2
> h|5|5|2
> i|3|3|1
> j|2|2|1

== peers follow the collation and every term of the order
CREATE TABLE t(id INTEGER PRIMARY KEY, s TEXT COLLATE NOCASE, n);
INSERT INTO t(s, n) VALUES ('a', 1), ('A', 1), ('a', 2), ('B', 1), ('b', 1);
SELECT id, count(*) OVER (ORDER BY s), count(*) OVER (ORDER BY s COLLATE BINARY), count(*) OVER (ORDER BY s, n),
    count(*) OVER (ORDER BY s, n GROUPS 1 PRECEDING), count(*) OVER (PARTITION BY s),
    count(*) OVER (RANGE CURRENT ROW), count(*) OVER (GROUPS BETWEEN 1 FOLLOWING AND 2 FOLLOWING)
  FROM t ORDER BY id;
> 1|3|4|2|2|3|5|0
> 2|3|1|2|2|3|5|0
> 3|3|4|3|3|3|5|0
> 4|5|2|5|3|2|5|0
> 5|5|5|5|3|2|5|0

== a frame ends with its partition
CREATE TABLE t(name, p, k);
INSERT INTO t VALUES ('a', 1, 1), ('b', 2, 1), ('c', 1, 2), ('d', NULL, 2), ('e', 2, 3), ('f', 1.0, 4), ('g', NULL, 3);
SELECT name,
    group_concat(name, '') OVER (w ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING),
    group_concat(name, '') OVER (w RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING),
    group_concat(name, '') OVER (w GROUPS BETWEEN 1 FOLLOWING AND 1000000000000 FOLLOWING)
  FROM t WINDOW w AS (PARTITION BY p ORDER BY k) ORDER BY name;
> a|ac|ac|cf
> b|be|b|e
> c|acf|ac|f
> d|dg|dg|g
> e|be|e|NULL
> f|cf|f|NULL
> g|dg|dg|NULL

== offsets are constant expressions
CREATE TABLE t(k);
INSERT INTO t VALUES (1), (2), (3), (4);
SELECT sum(k) OVER (ORDER BY k ROWS 1 + 1 PRECEDING), sum(k) OVER (ORDER BY k ROWS '1' PRECEDING),
    sum(k) OVER (ORDER BY k GROUPS 2.0 PRECEDING)
  FROM t ORDER BY k;
> 1|1|1
> 3|3|3
> 6|5|6
> 9|7|9
SELECT sum(k) OVER (ORDER BY k ROWS -1 PRECEDING) FROM t;
! frame starting offset must be a non-negative integer
SELECT sum(k) OVER (ORDER BY k ROWS BETWEEN CURRENT ROW AND 1.5 FOLLOWING) FROM t;
! frame ending offset must be a non-negative integer
SELECT sum(k) OVER (ORDER BY k GROUPS NULL PRECEDING) FROM t;
! frame starting offset must be a non-negative integer
SELECT sum(k) OVER (ORDER BY k ROWS k PRECEDING) FROM t;
! frame starting offset must be a non-negative integer
SELECT sum(k) OVER (ORDER BY k RANGE 'x' PRECEDING) FROM t;
! frame starting offset must be a non-negative number
SELECT sum(k) OVER (ORDER BY k RANGE BETWEEN CURRENT ROW AND -0.5 FOLLOWING) FROM t;
! frame ending offset must be a non-negative number

== frames that are refused
CREATE TABLE t(k, v);
SELECT sum(v) OVER (RANGE 1 PRECEDING) FROM t;
! RANGE with offset PRECEDING/FOLLOWING requires one ORDER BY expression
SELECT sum(v) OVER (ORDER BY k, v RANGE 1 PRECEDING) FROM t;
! RANGE with offset PRECEDING/FOLLOWING requires one ORDER BY expression
SELECT sum(v) OVER (ORDER BY k ROWS BETWEEN CURRENT ROW AND 1 PRECEDING) FROM t;
! unsupported frame specification
SELECT sum(v) OVER (ORDER BY k ROWS BETWEEN 1 FOLLOWING AND CURRENT ROW) FROM t;
! unsupported frame specification
