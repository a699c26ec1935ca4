export { ScenarioError } from './errors.ts'
export { type RunScenarioReturnType, runScenario } from './runScenario.ts'
