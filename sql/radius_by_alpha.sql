-- Radius against alpha: what keeping the colors farther apart costs. One plan for each distance.
.import --csv sql/airports.csv airports

CREATE TABLE tradeoff AS
SELECT DISTINCT alpha, radius, lower_bound
FROM redblue_approx('SELECT latitude, longitude FROM airports WHERE state = ''CO''', 3, 3)
WHERE alpha IN (0, 200, 300, 400, 500) AND unit = 'km' AND strict = 1;

.mode box
SELECT alpha AS alpha_km, round(radius) AS radius_km, round(lower_bound) AS lower_bound_km
FROM tradeoff ORDER BY alpha;
