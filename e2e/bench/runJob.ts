// runJob.ts NAME FOLDER [ARGUMENTS]: runs jobs/NAME.ts in an empty folder, and prints its result.
const [name, folder, ...args] = process.argv.slice(2)
const { run } = await import(`./jobs/${name}.ts`)
const result = JSON.stringify(await run(folder, ...args))
// Some peers never let go of the event loop.
process.stdout.write(`\n${result}`, () => process.exit())
