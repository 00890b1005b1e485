== text
SELECT reverse('héllo'), reverse(12), proper('hELLO wORLD a-b éa'), replicate('ab', 3), length(replicate('a', NULL));
> olléh|21|Hello World A-b éa|ababab|0
SELECT '[' || padl('é', 3) || padr('ab', 4) || padc('ab', 5) || padc('abc', 2) || ']', padl(NULL, 2) IS NULL;
> [  éab   ab  abc]|1
SELECT leftstr('héllo', 2), rightstr('héllo', 4), leftstr('ab', 5), rightstr('ab', 5), strfilter('héllo', 'lé');
> hé|éllo|ab|ab|éll
SELECT charindex('l', 'héllo'), charindex('l', 'héllo', 4), charindex('', 'a'), charindex('l', 'hello', -3), charindex('l', 'hello', 9);
> 3|4|0|3|0

== numbers
SELECT square(3), square(1.5), square('3'), round(cot(1), 6), round(coth(1), 6), round(atn2(1, 2), 6);
> 9|2.25|9.0|0.642093|1.313035|0.463648

== statistics
CREATE TABLE t(g, a);
INSERT INTO t VALUES (1, NULL), (2, 4), (3, 4), (3, 1), (3, 2), (3, 7), (4, 4), (4, 1), (4, 2), (4, 7), (4, 2);
SELECT round(stdev(a), 6), variance(a), quote(mode(a)), quote(lower_quartile(a)), quote(upper_quartile(a)) FROM t GROUP BY g;
> 0.0|0.0|NULL|NULL|NULL
> 0.0|0.0|4|4|4
> 2.645751|7.0|NULL|1.5|5.5
> 2.387467|5.7|2|2|4
