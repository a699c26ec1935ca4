// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {HyperApp} from "@hyperbridge/core-v2/contracts/apps/HyperApp.sol";
import {
    GetRequestTimeout,
    IncomingGetResponse,
    IncomingPostRequest,
    PostRequestTimeout
} from "@hyperbridge/core-v2/contracts/interfaces/IApp.sol";
import {DispatchGet, DispatchPost, IDispatcher} from "@hyperbridge/core-v2/contracts/interfaces/IDispatcher.sol";
import {Message} from "@hyperbridge/core-v2/contracts/libraries/Message.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Moody} from "../Moody.sol";

/// Sends every kind of version 2 message.
contract Probe is HyperApp, Moody {
    /// Who delivered the last timeout.
    address public timeoutRelayer;

    constructor(address host_) Moody(host_) {}

    /// It pays for itself, whoever `payer` is.
    function post(DispatchPost memory request) external {
        _approve(request.fee).dispatch(request);
    }

    function get(DispatchGet memory request) external {
        _approve(request.fee).dispatch(request);
    }

    function onAccept(IncomingPostRequest calldata incoming) external override onlyHost {
        _note(deliveries, "onAccept", Message.hash(incoming.request));
    }

    function onGetResponse(IncomingGetResponse memory incoming) external override onlyHost {
        _note(deliveries, "onGetResponse", Message.hash(incoming.response.request));
    }

    function onPostRequestTimeout(PostRequestTimeout memory incoming) external override onlyHost {
        timeoutRelayer = incoming.relayer;
        _note(timeouts, "onPostRequestTimeout", Message.hash(incoming.request));
    }

    function onGetTimeout(GetRequestTimeout memory incoming) external override onlyHost {
        timeoutRelayer = incoming.relayer;
        _note(timeouts, "onGetTimeout", Message.hash(incoming.request));
    }

    function host() public view override returns (address) {
        return _host;
    }

    function _approve(uint256 fee) private returns (IDispatcher dispatcher) {
        dispatcher = IDispatcher(_host);
        IERC20(dispatcher.feeToken()).approve(_host, fee);
    }
}
