import { printable } from '../describeError.ts'

export function log(text: string): void {
  console.log(`${new Date().toISOString()} ${printable(text)}`)
}
