-- Balanced territories: four compact parts of Ohio, none with over 5% more than its share of the
-- people. A county goes whole to one, so leave some room. There is no lower limit, and a territory
-- need not be in one piece.
.import --csv sql/counties.csv counties

CREATE VIEW ohio AS SELECT * FROM counties WHERE state = 'Ohio';

CREATE TABLE plan AS
SELECT * FROM redblue_median('SELECT * FROM ohio', 4, 0, 0, 'km')
WHERE sites = 'SELECT * FROM ohio' AND weighted_by = 'population'
  AND max_load = (SELECT 1.05 * sum(population) / 4 FROM ohio);

CREATE TABLE territories AS
SELECT center_id AS territory, value AS county FROM plan, json_each(served_ids);

.mode box
SELECT name AS office, served AS counties, printf('%,d', served_weight) AS people, uncovered
FROM plan JOIN ohio ON geoid = site_id ORDER BY center_id;

.mode list
.headers off
.once build/territories.svg
SELECT svg FROM redblue_svg('SELECT * FROM ohio', 'SELECT * FROM plan', 'km');
