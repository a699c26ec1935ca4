// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {HyperApp} from "@hyperbridge/core-v2/contracts/apps/HyperApp.sol";
import {IncomingPostRequest, PostRequestTimeout} from "@hyperbridge/core-v2/contracts/interfaces/IApp.sol";
import {DispatchPost} from "@hyperbridge/core-v2/contracts/interfaces/IDispatcher.sol";
import {StateMachine} from "@hyperbridge/core-v2/contracts/libraries/StateMachine.sol";

/// Takes POST requests from anyone, and sends them to its twins on other chains.
contract Mailbox is HyperApp {
    address private immutable _host;

    uint256 public count;
    string public lastText;

    event Received(string source, string text);
    event TimedOut(string text);

    constructor(address ismpHost) {
        _host = ismpHost;
    }

    function host() public view override returns (address) {
        return _host;
    }

    /// The caller pays any fee in the fee token, and must have approved this contract for it.
    function send(uint256 targetChainId, string calldata text, uint64 timeout, uint256 fee) external {
        DispatchPost memory post = DispatchPost({
            dest: StateMachine.evm(targetChainId),
            to: abi.encodePacked(address(this)),
            body: bytes(text),
            timeout: timeout,
            fee: fee,
            payer: msg.sender
        });
        dispatchWithFeeToken(post);
    }

    function onAccept(IncomingPostRequest calldata incoming) external override onlyHost {
        count++;
        lastText = string(incoming.request.body);
        emit Received(string(incoming.request.source), lastText);
    }

    function onPostRequestTimeout(PostRequestTimeout memory timeout) external override onlyHost {
        emit TimedOut(string(timeout.request.body));
    }
}
