// Reads a file of records and groups them as Graunt does, by cause and by week. It prints the deaths in each table.
import { DuckDBInstance } from '@duckdb/node-api';

const [threads, path] = process.argv.slice(2);
const instance = await DuckDBInstance.create(':memory:', { threads, autoinstall_known_extensions: 'false' });
const duck = await instance.connect();
await duck.run(
  `CREATE TABLE cells AS
   SELECT place, deprivation, ethnicity, sex, age, year, cause, month, week, count(*) AS deaths, grouping(cause) AS by_week
   FROM (
     SELECT district AS place, deprivation, ethnicity, sex, least(date_sub('year', date_of_birth, date_of_death) // 5, 17) AS age,
       year(date_of_death) AS year, month(date_of_death) AS month, yearweek(date_of_death) AS week, left(icd10, 1) AS cause
     FROM read_csv($1)
   )
   GROUP BY GROUPING SETS (
     (place, deprivation, ethnicity, sex, age, year, cause),
     (place, deprivation, ethnicity, sex, age, year, month, week)
   )`,
  [path],
);
console.log((await duck.runAndReadAll('SELECT sum(deaths) FROM cells GROUP BY by_week')).getRows().join());
