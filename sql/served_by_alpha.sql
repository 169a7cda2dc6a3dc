-- What separation costs in people served: three red and three blue centers for Ohio, each reaching
-- 55 km, as the colors are kept ever farther apart.
.import --csv sql/counties.csv counties

CREATE VIEW ohio AS SELECT * FROM counties WHERE state = 'Ohio';

CREATE TABLE tradeoff AS
SELECT alpha, count(*) AS centers, covered, covered_bound
FROM redblue_cover('SELECT * FROM ohio', 3, 3)
WHERE alpha IN (0, 100, 150, 200, 250) AND max_reach = 55 AND unit = 'km'
  AND sites = 'SELECT * FROM ohio' AND weighted_by = 'population'
GROUP BY alpha;

.mode box
SELECT alpha AS alpha_km, centers, printf('%,d', covered) AS people_served,
       printf('%,d', max(covered) OVER () - covered) AS people_lost,
       iif(covered = covered_bound, 'yes', 'no') AS proven_best
FROM tradeoff ORDER BY alpha;
