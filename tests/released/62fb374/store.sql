-- A store as format version 1 writes it. Never edit it: every later release must open it.
BEGIN TRANSACTION;
CREATE TABLE columns (key TEXT PRIMARY KEY, validated INTEGER);
INSERT INTO "columns" VALUES('b08fbfb842234489c3746b3c',0);
INSERT INTO "columns" VALUES('484e54f18a71a0bfdc70ab0b',0);
CREATE TABLE commands (command TEXT PRIMARY KEY);
INSERT INTO "commands" VALUES('fdpbench.compare(...) in Python');
CREATE TABLE instances (
    name TEXT, fingerprint TEXT, document BLOB, known TEXT, PRIMARY KEY (name, fingerprint)
);
INSERT INTO "instances" VALUES('test','cf11b873cb22663b',X'1F8B08000000000000036590CB6E83301045F77C85E5359548FA92BA6BDABF88A268640FC515D8913D41AA10FF5E8F4DA1C0CEC3399ECBF55008216BE73B20F9164FFAF6606C20B00A65C9AC471F8CB3111ED26CA1433609036523A0EF8DC2AB076252A58F2D7E05D642E3FCA26AE35111EA486A6803E6FB041413583FC75988411A36E4BB2C85D4D881E5F169647BA1A7157DD9D08F157DDDD0CF157D1CE3E2CBD4B631AAC5FDBF1CF886821B28433FFC18D566E5712FCC5BBFEF56CD15739077A0FFA7D4DE757367727C4C05958BCF1CE3E6B43F31D12CA6AE93F8BC1313CD62AA3D89C754BA188B5FE371451002020000','[null, false, null]');
CREATE TABLE runs (key TEXT PRIMARY KEY, status TEXT, record TEXT);
INSERT INTO "runs" VALUES('4b078ff54245087fbf0ed327','feasible','{"key": "4b078ff54245087fbf0ed327", "instance": "test", "fingerprint": "cf11b873cb22663b", "stations": 4, "solver": "hcsa", "column": "b08fbfb842234489c3746b3c", "version": "1.0.0", "parameters": {"assignment": "dfs2", "near_radius": 5.0, "far_radius": 15.0, "beta": 4.0, "penalty": "eq1", "generations": 0, "d": 100, "dup": 15, "tau": 15.0, "rho": 5.5, "theta": 0.5, "local_search": "accumulate"}, "finds_plans": true, "seeded": true, "protocol": "200 evaluations", "time_limit": null, "max_evals": 200, "seed": 0, "status": "feasible", "message": "", "seconds": 0.0008702820000507927, "evaluations": 200, "counters": {"generations": 1.0, "searches": 400.0, "successes": 0.0}, "environment": {"machine": "AMD EPYC, 2 cores, 24 GB, Linux x86_64", "libraries": {"fdpbench": "1.0.0", "python": "3.11.7", "numpy": "2.4.6", "scipy": "1.17.1", "numba": "0.68.1", "ortools": "9.15.6755", "pyvrp": "0.14.1", "pulp": "3.3.2", "highspy": "1.16.1"}}, "bound": null, "plan": {"1": ["C", "D"], "2": ["B", "A"]}, "served": 4, "travel": 3.0, "service": 0.0, "fitness": 0.75, "trace": [[0.0008416280002165877, 1, 1, 4, 3.0, 3.0], [0.0008702820000507927, 200, null, 4, 3.0, 3.0]]}');
INSERT INTO "runs" VALUES('9e5bf47361382b47b9901bfd','optimal','{"key": "9e5bf47361382b47b9901bfd", "instance": "test", "fingerprint": "cf11b873cb22663b", "stations": 4, "solver": "dp", "column": "484e54f18a71a0bfdc70ab0b", "version": "1.0.0", "parameters": {}, "finds_plans": true, "seeded": false, "protocol": "1 s", "time_limit": 1.0, "max_evals": null, "seed": 0, "status": "optimal", "message": "", "seconds": 0.0006045640002412256, "evaluations": null, "counters": {}, "environment": {"machine": "AMD EPYC, 2 cores, 24 GB, Linux x86_64", "libraries": {"fdpbench": "1.0.0", "python": "3.11.7", "numpy": "2.4.6", "scipy": "1.17.1", "numba": "0.68.1", "ortools": "9.15.6755", "pyvrp": "0.14.1", "pulp": "3.3.2", "highspy": "1.16.1"}}, "bound": 3.0, "plan": {"1": ["B", "A"], "2": ["D", "C"]}, "served": 4, "travel": 3.0, "service": 0.0, "fitness": 0.75, "trace": [[0.0006045640002412256, null, null, 4, 3.0, 3.0]]}');
COMMIT;
PRAGMA application_id = 1178882114;
PRAGMA user_version = 1;
