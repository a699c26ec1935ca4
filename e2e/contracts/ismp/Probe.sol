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
import {Moody} from "./Moody.sol";

/// Sends every kind of message from its own fee tokens.
contract Probe is HyperApp, Moody {
    constructor(address host_) Moody(host_) {}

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
}
