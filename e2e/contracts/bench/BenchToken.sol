// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

contract BenchToken is ERC20 {
    constructor() ERC20("Bench", "BENCH") {
        _mint(msg.sender, 1e30);
    }

    /// Hashing and arithmetic, and no storage.
    function churn(uint256 seed, uint256 rounds) external pure returns (uint256 value) {
        value = seed;
        for (uint256 round; round < rounds; ++round) {
            // solhint-disable-next-line no-inline-assembly
            assembly ("memory-safe") {
                mstore(0, value)
                value := mulmod(keccak256(0, 32), add(round, 3), sub(0, 189))
            }
        }
    }
}
