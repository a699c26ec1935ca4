// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchPost} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";

/// How apps send a POST request and fund any, which is the same in every version.
interface IIsmpDispatcher {
    event PostRequestEvent(
        string source,
        string dest,
        address indexed from,
        bytes to,
        uint256 nonce,
        uint256 timeoutTimestamp,
        bytes body,
        uint256 fee
    );

    function dispatch(DispatchPost memory post) external payable returns (bytes32 commitment);

    function fundRequest(bytes32 commitment, uint256 amount) external payable;
}
