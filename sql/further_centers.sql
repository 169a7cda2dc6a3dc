-- What each further center buys: the most people of Ohio within 55 km, for 1 to 8 centers. Each
-- count is planned afresh, so a plan need not contain the one before it.
.import --csv sql/counties.csv counties

CREATE VIEW ohio AS SELECT * FROM counties WHERE state = 'Ohio';

CREATE TABLE steps AS
SELECT DISTINCT p AS centers, covered, uncovered, covered_bound
FROM redblue_cover('SELECT * FROM ohio')
WHERE p IN (1, 2, 3, 4, 5, 6, 7, 8) AND q = 0 AND alpha = 0 AND max_reach = 55 AND unit = 'km'
  AND sites = 'SELECT * FROM ohio' AND weighted_by = 'population';

.mode box
SELECT centers, printf('%.1f%%', 100 * covered / (covered + uncovered)) AS served,
       printf('%,d', covered - lag(covered, 1, 0) OVER (ORDER BY centers)) AS people_gained,
       iif(covered = covered_bound, 'yes', 'no') AS proven_best
FROM steps;
