== threads is a setting from 1 to 64
PRAGMA threads = 3;
> 3
PRAGMA threads = 0;
> 1
PRAGMA threads = 1000;
> 64
PRAGMA threads = many;
! bad value 'many' for threads
