// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchPost, IDispatcher} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {StateMachine} from "@hyperbridge/core/contracts/libraries/StateMachine.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";

/// Dispatches many POSTs in one transaction, and pays from its own fee tokens.
contract Burst {
    IDispatcher private immutable _host;

    constructor(IDispatcher host) {
        _host = host;
        IERC20(host.feeToken()).approve(address(host), type(uint256).max);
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
