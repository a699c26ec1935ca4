export * as viem from 'viem'
export * from '../dist/sdk/index.js'
export * from '../dist/worker/devnet/browser.js'
