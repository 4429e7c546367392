-- What PostGraphile needs to serve the same API: smart tags for the hierarchies, and row-level security for the rule.
COMMENT ON TABLE single_vehicles IS '@interface mode:single type:kind
@type car name:SingleCar attributes:seats!
@type van name:SingleVan attributes:payload!
@type bike name:SingleBike attributes:gears!';

COMMENT ON TABLE joined_vehicles IS '@interface mode:relational type:kind
@type car references:joined_cars
@type van references:joined_vans
@type bike references:joined_bikes';

CREATE TYPE concrete_vehicles AS (id integer, name text, shop_id integer, price integer);
COMMENT ON TYPE concrete_vehicles IS '@interface mode:union
@name ConcreteVehicle
@behavior node';
COMMENT ON TABLE concrete_cars IS '@implements ConcreteVehicle';
COMMENT ON TABLE concrete_vans IS '@implements ConcreteVehicle';
COMMENT ON TABLE concrete_bikes IS '@implements ConcreteVehicle';

-- By default it sorts only by columns that lead an index.
COMMENT ON COLUMN single_vehicles.price IS '@behavior +orderBy';
COMMENT ON COLUMN joined_vehicles.price IS '@behavior +orderBy';

-- The other contestants connect as the owner, whom the policy does not bind. The subquery is evaluated once.
GRANT SELECT ON ALL TABLES IN SCHEMA public TO postgraphile;
ALTER TABLE notes ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON notes FOR SELECT USING (owner_id = (SELECT nullif(current_setting('jwt.claims.sub', true), '')::int));

-- With no WITH CHECK of its own, a policy holds new rows to the same condition, as Heirloom's rule does.
GRANT INSERT, UPDATE, DELETE ON tasks, reminders TO postgraphile;
GRANT USAGE ON SEQUENCE tasks_id_seq, reminders_id_seq TO postgraphile;
ALTER TABLE reminders ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON reminders USING (owner_id = (SELECT nullif(current_setting('jwt.claims.sub', true), '')::int));
