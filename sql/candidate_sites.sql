-- Choose among candidate sites around existing stores: two stand in Ohio already, and two more of
-- each color may open at any municipal airport, 80 km or more from every store of the other color.
.import --csv sql/airports.csv airports

CREATE VIEW ohio AS SELECT iata AS id, name, latitude, longitude FROM airports WHERE state = 'OH';

CREATE TABLE stores(id, color);
INSERT INTO stores VALUES ('CLE', 'red'), ('DAY', 'blue');

CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT * FROM ohio', 2, 2, 80, 'km')
WHERE sites = 'SELECT * FROM ohio WHERE name LIKE ''%Muni%'''
  AND fixed = 'SELECT * FROM stores JOIN ohio USING (id)';

.mode box
SELECT color, name, iif(center_id <= 4, 'new', 'existing') AS store, served, round(reach) AS reach_km
FROM plan JOIN ohio ON ohio.id = plan.site_id
ORDER BY center_id;
