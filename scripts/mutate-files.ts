// The long form of test/formats/mutation.test.ts: npx tsx scripts/mutate-files.ts [ROUNDS] [FIRST_SEED] [NAME]
import { MUTATION_TARGETS, runMutations } from "../test/formats/samples/mutation.ts";

const [rounds = 20_000, firstSeed = 1] = process.argv.slice(2, 4).map(Number);
const targets = MUTATION_TARGETS.filter(({ name }) => name.includes(process.argv[4] ?? ""));
if (!(Number.isInteger(rounds) && rounds > 0 && Number.isInteger(firstSeed) && targets.length > 0)) {
  console.error(
    `usage: mutate-files.ts [ROUNDS] [FIRST_SEED] [${MUTATION_TARGETS.map(({ name }) => name).join(" | ")}]`,
  );
  process.exit(2);
}

for (const target of targets) {
  const faults = runMutations(target, firstSeed, rounds);
  console.log(`${target.name}: ${faults.length} faults in ${rounds} rounds`);
  for (const fault of faults.slice(0, 5)) console.log(`  ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
