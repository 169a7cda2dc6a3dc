-- Join a plan to a location table: the center that serves each airport, and how far away it is.
.import --csv sql/airports.csv airports

CREATE VIEW ohio AS SELECT iata AS id, name, latitude, longitude FROM airports WHERE state = 'OH';

CREATE TABLE plan AS SELECT * FROM redblue_approx('SELECT * FROM ohio', 2, 2, 100, 'mi');

CREATE TABLE service AS
SELECT a.id, a.name, s.center_id, s.color, s.distance
FROM ohio a
JOIN redblue_assign('SELECT * FROM ohio', 'SELECT * FROM plan', 'mi') s ON s.point_id = a.id;

.mode box
SELECT name, center_id, color, round(distance, 1) AS miles FROM service ORDER BY distance DESC LIMIT 5;
