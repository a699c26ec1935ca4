// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {
    IApp,
    IncomingGetResponse,
    IncomingPostRequest,
    IncomingPostResponse
} from "@hyperbridge/core/contracts/interfaces/IApp.sol";
import {FeeMetadata, ResponseReceipt} from "@hyperbridge/core/contracts/interfaces/IHost.sol";
import {
    GetRequest,
    GetResponse,
    Message,
    PostRequest,
    PostResponse
} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {BitMaps} from "@openzeppelin/contracts/utils/structs/BitMaps.sol";
import {ModuleId} from "../ModuleId.sol";
import {HostDispatcher} from "./HostDispatcher.sol";
import {HostParams} from "./HostGovernance.sol";

/// The version 1 ISMP host. This half runs the callbacks for what the handler has proven.
/// Each records its message first, against re-entry. If the callback reverts, the record is undone and
/// the transaction goes on, so that the message can be submitted again.
contract IsmpHost is HostDispatcher {
    using BitMaps for BitMaps.BitMap;
    using LowLevelCall for address;
    using ModuleId for bytes;

    constructor(HostParams memory params) {
        _setParams(params);
        consensusUpdateTime = block.timestamp;
    }

    fallback() external payable {
        // A reason in words reads the same through any app's ABI.
        // solhint-disable-next-line reason-string
        revert("Not a function of an ISMP version 1 host. For a version 2 contract, set ismp.version to 2.");
    }

    function dispatchIncoming(PostRequest memory request, address relayer) external onlyHandler {
        address app = request.to.toAddress();
        if (app.code.length == 0) return;
        bytes32 commitment = Message.hash(request);
        requestReceipts[commitment] = relayer;
        _acceptedNonces[request.source].set(request.nonce);

        if (app.callNoReturn(abi.encodeCall(IApp.onAccept, IncomingPostRequest(request, relayer)))) {
            emit PostRequestHandled(commitment, relayer);
        } else {
            delete requestReceipts[commitment];
            _acceptedNonces[request.source].unset(request.nonce);
        }
    }

    function dispatchIncoming(PostResponse memory response, address relayer) external onlyHandler {
        bytes32 request = Message.hash(response.request);
        bytes32 commitment = Message.hash(response);
        _responseReceipts[request] = ResponseReceipt(commitment, relayer);

        bytes memory callback = abi.encodeCall(IApp.onPostResponse, IncomingPostResponse(response, relayer));
        if (response.request.from.toAddress().callNoReturn(callback)) emit PostResponseHandled(commitment, relayer);
        else delete _responseReceipts[request];
    }

    function dispatchIncoming(GetResponse memory response, address relayer) external onlyHandler {
        bytes32 request = Message.hash(response.request);
        _responseReceipts[request] = ResponseReceipt(0, relayer);

        bytes memory callback = abi.encodeCall(IApp.onGetResponse, IncomingGetResponse(response, relayer));
        if (response.request.from.callNoReturn(callback)) emit GetRequestHandled(request, relayer);
        else delete _responseReceipts[request];
    }

    function dispatchTimeOut(PostRequest memory request, FeeMetadata memory metadata, bytes32 commitment)
        external
        onlyHandler
    {
        bytes memory callback = abi.encodeCall(IApp.onPostRequestTimeout, request);
        if (_timeOut(_requestCommitments, commitment, metadata, request.from.toAddress(), callback)) {
            emit PostRequestTimeoutHandled(commitment, string(request.dest));
        }
    }

    function dispatchTimeOut(GetRequest memory request, FeeMetadata memory metadata, bytes32 commitment)
        external
        onlyHandler
    {
        bytes memory callback = abi.encodeCall(IApp.onGetTimeout, request);
        if (_timeOut(_requestCommitments, commitment, metadata, request.from, callback)) {
            emit GetRequestTimeoutHandled(commitment, string(request.dest));
        }
    }

    function dispatchTimeOut(PostResponse memory response, FeeMetadata memory metadata, bytes32 commitment)
        external
        onlyHandler
    {
        bytes32 request = Message.hash(response.request);
        delete responded[request];
        bytes memory callback = abi.encodeCall(IApp.onPostResponseTimeout, response);
        if (_timeOut(_responseCommitments, commitment, metadata, response.request.to.toAddress(), callback)) {
            emit PostResponseTimeoutHandled(commitment, string(response.request.source));
        } else {
            responded[request] = true;
        }
    }

    /// Whether a request with this nonce has been delivered from `source`.
    function nonceAccepted(bytes calldata source, uint64 requestNonce) external view returns (bool) {
        return _acceptedNonces[source].get(requestNonce);
    }
}
