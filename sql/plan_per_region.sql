-- A plan per region: every argument may come from an outer table, and params carries values into
-- the query for the points.
.import --csv sql/airports.csv airports

CREATE TABLE regions(state, reds, blues, apart_km);
INSERT INTO regions VALUES ('FL', 2, 1, 250), ('NY', 1, 1, 200), ('WA', 2, 2, 150);

CREATE TABLE plans AS
SELECT r.state, c.*
FROM regions r,
     redblue_approx('SELECT latitude, longitude FROM airports WHERE state = ?1',
                    r.reds, r.blues, r.apart_km, 'km', json_array(r.state)) c;

.mode box
SELECT state, color, round(lat, 2) AS lat, round(lon, 2) AS lon, served, round(reach) AS reach_km
FROM plans ORDER BY state, center_id;
