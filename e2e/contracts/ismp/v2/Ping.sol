// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {HyperApp} from "@hyperbridge/core-v2/contracts/apps/HyperApp.sol";
import {IncomingPostRequest} from "@hyperbridge/core-v2/contracts/interfaces/IApp.sol";
import {DispatchPost} from "@hyperbridge/core-v2/contracts/interfaces/IDispatcher.sol";
import {StateMachine} from "@hyperbridge/core-v2/contracts/libraries/StateMachine.sol";

/// Sends a POST to another chain, and records those that it gets.
contract Ping is HyperApp {
    address private immutable _host;

    uint256 public received;
    bytes public lastBody;

    event Pinged(bytes source, bytes from, bytes body);

    constructor(address host_) {
        _host = host_;
    }

    function ping(uint256 chainId, address to, bytes calldata body) external returns (bytes32 commitment) {
        DispatchPost memory post = DispatchPost({
            dest: StateMachine.evm(chainId),
            to: abi.encodePacked(to),
            body: body,
            timeout: 0,
            fee: 0,
            payer: msg.sender
        });
        return dispatchWithFeeToken(post);
    }

    function onAccept(IncomingPostRequest calldata incoming) external override onlyHost {
        ++received;
        lastBody = incoming.request.body;
        emit Pinged(incoming.request.source, incoming.request.from, incoming.request.body);
    }

    function host() public view override returns (address) {
        return _host;
    }
}
