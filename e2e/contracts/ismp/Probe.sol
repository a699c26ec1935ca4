// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {HyperApp} from "@hyperbridge/core/contracts/apps/HyperApp.sol";
import {
    IncomingGetResponse,
    IncomingPostRequest,
    IncomingPostResponse
} from "@hyperbridge/core/contracts/interfaces/IApp.sol";
import {DispatchGet, DispatchPost, DispatchPostResponse} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {GetRequest, Message, PostRequest, PostResponse} from "@hyperbridge/core/contracts/libraries/Message.sol";

/// Sends every kind of message from its own fee tokens, counts every callback, and misbehaves on request.
contract Probe is HyperApp {
    enum Mood {
        Fine,
        Reverts,
        Costly,
        Answers,
        /// Passes in a simulation from the host, and fails in a transaction.
        Treacherous
    }

    address private immutable _host;

    Mood public mood;
    mapping(bytes32 commitment => uint256) public deliveries;
    mapping(bytes32 commitment => uint256) public timeouts;
    mapping(uint256 => uint256) private _ballast;

    event Called(string callback, bytes32 commitment);

    constructor(address host_) {
        _host = host_;
    }

    function setMood(Mood mood_) external {
        mood = mood_;
    }

    function post(DispatchPost memory request) external {
        dispatchWithFeeToken(request, address(this));
    }

    function get(DispatchGet memory request) external {
        dispatchWithFeeToken(request, address(this));
    }

    function respond(DispatchPostResponse memory response) public {
        dispatchWithFeeToken(response, address(this));
    }

    function onAccept(IncomingPostRequest calldata incoming) external override onlyHost {
        _note(deliveries, "onAccept", Message.hash(incoming.request));
        if (mood == Mood.Answers) respond(DispatchPostResponse(incoming.request, "pong", 0, 0, address(this)));
    }

    function onPostResponse(IncomingPostResponse memory incoming) external override onlyHost {
        _note(deliveries, "onPostResponse", Message.hash(incoming.response));
    }

    function onGetResponse(IncomingGetResponse memory incoming) external override onlyHost {
        _note(deliveries, "onGetResponse", Message.hash(incoming.response.request));
    }

    function onPostRequestTimeout(PostRequest memory request) external override onlyHost {
        _note(timeouts, "onPostRequestTimeout", Message.hash(request));
    }

    function onPostResponseTimeout(PostResponse memory response) external override onlyHost {
        _note(timeouts, "onPostResponseTimeout", Message.hash(response));
    }

    function onGetTimeout(GetRequest memory request) external override onlyHost {
        _note(timeouts, "onGetTimeout", Message.hash(request));
    }

    function host() public view override returns (address) {
        return _host;
    }

    function _note(mapping(bytes32 => uint256) storage counts, string memory callback, bytes32 commitment) private {
        require(mood != Mood.Reverts, "not now");
        // The origin is what tells a simulation from a transaction.
        // solhint-disable-next-line avoid-tx-origin
        require(mood != Mood.Treacherous || tx.origin == _host, "only in dreams");
        for (uint256 i = 0; mood == Mood.Costly && i < 150; ++i) _ballast[uint256(commitment) ^ i] = 1;
        ++counts[commitment];
        emit Called(callback, commitment);
    }
}
