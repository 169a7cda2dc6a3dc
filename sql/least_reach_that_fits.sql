-- The least max_reach at which everyone fits: three clinics for Maryland, each for at most
-- 2.2 million people. It halves the range until that is under a kilometer.
.import --csv sql/counties.csv counties

CREATE VIEW maryland AS SELECT * FROM counties WHERE state = 'Maryland';

-- Everyone fits at `enough`, and no way was found at `too_short`, which is no proof that none exists.
-- A plan that fits may have a smaller radius than it was allowed, and the search goes on from that.
CREATE TABLE steps AS
WITH RECURSIVE range(too_short, enough) AS (
  VALUES (0, 500.0)
  UNION ALL
  SELECT iif(uncovered = 0, too_short, max_reach), iif(uncovered = 0, radius, enough)
  FROM range, redblue_median('SELECT * FROM maryland', 3, 0, 0, 'km')
  WHERE sites = 'SELECT * FROM maryland' AND weighted_by = 'population' AND max_load = 2.2e6
    AND max_reach = (too_short + enough) / 2 AND center_id = 1 AND enough - too_short > 1
)
SELECT * FROM range;

CREATE TABLE plan AS
SELECT * FROM redblue_median('SELECT * FROM maryland', 3, 0, 0, 'km')
WHERE sites = 'SELECT * FROM maryland' AND weighted_by = 'population' AND max_load = 2.2e6
  AND max_reach = (SELECT min(enough) FROM steps);

.mode box
SELECT name, printf('%,d', served_weight) AS people, round(reach, 1) AS reach_km, uncovered
FROM plan JOIN maryland ON geoid = site_id ORDER BY center_id;
