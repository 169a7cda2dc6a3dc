-- The trade between the worst and the average distance, for three red and three blue centers in
-- Ohio. It runs from the least radius to the least average.
.import --csv sql/counties.csv counties

CREATE VIEW ohio AS SELECT * FROM counties WHERE state = 'Ohio';

CREATE TABLE least AS
SELECT DISTINCT radius FROM redblue_approx('SELECT * FROM ohio', 3, 3, 100, 'km')
WHERE sites = 'SELECT * FROM ohio';

CREATE TABLE tradeoff AS
SELECT DISTINCT max_reach, radius, mean_distance, uncovered
FROM redblue_median('SELECT * FROM ohio', 3, 3, 100, 'km')
WHERE sites = 'SELECT * FROM ohio' AND weighted_by = 'population'
  AND max_reach IN (SELECT radius * column1 FROM least, (VALUES (1), (1.1), (1.25), (1.5), (3)));

-- An average that leaves people out cannot be compared with the others.
.mode box
SELECT round(max_reach) AS limit_km, round(radius, 1) AS worst_km, round(mean_distance, 1) AS average_km
FROM tradeoff WHERE uncovered = 0 ORDER BY max_reach;
