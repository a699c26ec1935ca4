// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {HyperApp} from "@hyperbridge/core/contracts/apps/HyperApp.sol";
import {IncomingPostRequest, IncomingPostResponse} from "@hyperbridge/core/contracts/interfaces/IApp.sol";
import {DispatchPost, DispatchPostResponse} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {PostRequest} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {StateMachine} from "@hyperbridge/core/contracts/libraries/StateMachine.sol";

/// Takes POST requests from anyone, and answers those of its twins on other chains.
contract Mailbox is HyperApp {
    address private immutable _host;

    uint256 public count;
    string public lastText;
    string public lastAnswer;

    event Received(string source, string text);
    event Answered(string answer);
    event TimedOut(string text);

    constructor(address ismpHost) {
        _host = ismpHost;
    }

    function host() public view override returns (address) {
        return _host;
    }

    /// The caller pays in the fee token, and must have approved this contract for it.
    function send(uint256 targetChainId, string calldata text, uint64 timeout, uint256 fee) external {
        DispatchPost memory post = DispatchPost({
            dest: StateMachine.evm(targetChainId),
            to: abi.encodePacked(address(this)),
            body: bytes(text),
            timeout: timeout,
            fee: fee,
            payer: msg.sender
        });
        dispatchWithFeeToken(post, msg.sender);
    }

    /// It pays for an answer from its own fee tokens.
    function onAccept(IncomingPostRequest calldata incoming) external override onlyHost {
        PostRequest calldata request = incoming.request;
        count++;
        lastText = string(request.body);
        emit Received(string(request.source), lastText);
        if (keccak256(request.from) != keccak256(request.to)) return;

        DispatchPostResponse memory answer = DispatchPostResponse({
            request: request,
            response: bytes.concat("Got it: ", request.body),
            timeout: 0,
            fee: 0,
            payer: address(this)
        });
        dispatchWithFeeToken(answer, address(this));
    }

    function onPostResponse(IncomingPostResponse memory incoming) external override onlyHost {
        lastAnswer = string(incoming.response.response);
        emit Answered(lastAnswer);
    }

    function onPostRequestTimeout(PostRequest memory request) external override onlyHost {
        emit TimedOut(string(request.body));
    }
}
