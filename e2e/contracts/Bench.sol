// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchPost, IDispatcher} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {StateMachine} from "@hyperbridge/core/contracts/libraries/StateMachine.sol";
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

/// Dispatches many POSTs in one transaction, and pays from its own fee tokens.
contract Burst {
    IDispatcher private immutable _host;

    constructor(IDispatcher host) {
        _host = host;
        ERC20(host.feeToken()).approve(address(host), type(uint256).max);
    }

    function send(uint256 chainId, address to, uint256 count) external {
        DispatchPost memory post = DispatchPost({
            dest: StateMachine.evm(chainId),
            to: abi.encodePacked(to),
            body: "hello",
            timeout: 0,
            fee: 0,
            payer: msg.sender
        });
        for (uint256 sent; sent < count; ++sent) {
            _host.dispatch(post);
        }
    }
}
