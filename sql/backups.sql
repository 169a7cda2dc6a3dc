-- Backups for centers that exist: every county of Ohio needs one of three new depots near it, and
-- each must be 80 km from all of today's.
.import --csv sql/counties.csv counties

CREATE VIEW ohio AS SELECT * FROM counties WHERE state = 'Ohio';
CREATE VIEW depots AS SELECT * FROM ohio WHERE name IN ('Cuyahoga', 'Franklin', 'Hamilton');

-- With no color column, the fixed centers take the color that is not being placed: here red.
CREATE TABLE plan AS
SELECT * FROM redblue_approx('SELECT * FROM ohio', 0, 3, 80, 'km')
WHERE sites = 'SELECT * FROM ohio' AND fixed = 'SELECT * FROM depots' AND both_colors = 1;

CREATE TABLE backups AS
SELECT * FROM redblue_assign('SELECT * FROM ohio', 'SELECT * FROM plan WHERE color = ''blue''', 'km');

.mode box
SELECT name, iif(color = 'blue', 'backup', 'today') AS depot, served, round(reach) AS reach_km
FROM plan JOIN ohio ON geoid = site_id ORDER BY center_id;

SELECT name AS farthest_from_a_backup, round(distance) AS km
FROM backups JOIN ohio ON geoid = point_id ORDER BY distance DESC LIMIT 3;
