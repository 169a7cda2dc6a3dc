-- A corridor: the best places for 3 red and 2 blue centers on the great circle through Memphis and
-- Knoxville, to serve Tennessee with the colors 200 km apart. The line is [lon, lat] pairs.
.import --csv sql/airports.csv airports

CREATE TABLE plan AS
SELECT * FROM redblue_line('SELECT latitude, longitude FROM airports WHERE state = ''TN''', 3, 2, 200)
WHERE line = '[[-90.05, 35.15], [-83.92, 35.96]]' AND unit = 'km';

.mode box
SELECT color, round(lat, 2) AS lat, round(lon, 2) AS lon, served, round(reach) AS reach_km
FROM plan ORDER BY lon;
