-- Add a red and a blue center to a stored plan, whose own centers stay where they are.
.import --csv sql/airports.csv airports

CREATE VIEW ohio AS SELECT iata AS id, name, latitude, longitude FROM airports WHERE state = 'OH';

CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT * FROM ohio', 2, 2, 80, 'km') WHERE sites = 'SELECT * FROM ohio';

-- With SELECT *, the old centers would come back with their old center_id as their site_id.
CREATE TABLE grown AS
SELECT * FROM redblue_approx('SELECT * FROM ohio', 1, 1, 80, 'km')
WHERE sites = 'SELECT * FROM ohio' AND fixed = 'SELECT site_id AS id, color, lat, lon FROM plan';

.mode box
SELECT color, name, iif(center_id <= 2, 'new', 'old') AS center, served, round(reach) AS reach_km
FROM grown JOIN ohio ON id = site_id ORDER BY center_id;
