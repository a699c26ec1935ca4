module.exports = {
  networks: { devnet: { url: process.env.DEVNET_URL, timeout: 180_000 } },
  mocha: { timeout: 180_000 },
}
