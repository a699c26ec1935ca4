// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {
    DispatchGet,
    DispatchPost,
    DispatchPostResponse,
    IDispatcher
} from "@polytope-labs/ismp-solidity/interfaces/IDispatcher.sol";
import {
    BaseIsmpModule,
    IncomingGetResponse,
    IncomingPostRequest,
    IncomingPostResponse
} from "@polytope-labs/ismp-solidity/interfaces/IIsmpModule.sol";
import {GetRequest, Message, PostRequest, PostResponse} from "@polytope-labs/ismp-solidity/interfaces/Message.sol";

/// As `Probe`, on the older base contract, which finds its host by chain id.
contract LegacyProbe is BaseIsmpModule {
    event Called(string callback, bytes32 commitment);

    function post(DispatchPost memory request) external {
        IDispatcher(host()).dispatch(request);
    }

    function get(DispatchGet memory request) external {
        IDispatcher(host()).dispatch(request);
    }

    function respond(DispatchPostResponse memory response) external {
        IDispatcher(host()).dispatch(response);
    }

    function onAccept(IncomingPostRequest calldata incoming) external override onlyHost {
        emit Called("onAccept", Message.hash(incoming.request));
    }

    function onPostResponse(IncomingPostResponse memory incoming) external override onlyHost {
        emit Called("onPostResponse", Message.hash(incoming.response));
    }

    function onGetResponse(IncomingGetResponse memory incoming) external override onlyHost {
        emit Called("onGetResponse", Message.hash(incoming.response.request));
    }

    function onPostRequestTimeout(PostRequest memory request) external override onlyHost {
        emit Called("onPostRequestTimeout", Message.hash(request));
    }

    function onPostResponseTimeout(PostResponse memory response) external override onlyHost {
        emit Called("onPostResponseTimeout", Message.hash(response));
    }

    function onGetTimeout(GetRequest memory request) external override onlyHost {
        emit Called("onGetTimeout", Message.hash(request));
    }
}
