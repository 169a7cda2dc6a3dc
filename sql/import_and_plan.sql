-- Import a CSV file and plan: 3 red and 2 blue centers for Texas, the colors 300 km apart.
-- For a file with semicolons: .mode csv, then .separator ";", then .import without --csv.
.import --csv sql/airports.csv airports

CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT latitude, longitude FROM airports WHERE state = ''TX''', 3, 2, 300)
WHERE unit = 'km';

.mode box
SELECT center_id, color, round(lat, 2) AS lat, round(lon, 2) AS lon, served, round(reach) AS reach_km
FROM plan;
