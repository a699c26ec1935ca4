import 'crossyard/devnet/worker'
