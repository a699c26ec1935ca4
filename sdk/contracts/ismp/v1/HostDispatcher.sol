// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchGet, DispatchPost, DispatchPostResponse} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {FeeMetadata} from "@hyperbridge/core/contracts/interfaces/IHost.sol";
import {GetRequest, Message, PostRequest, PostResponse} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {HostGovernance} from "./HostGovernance.sol";
import {PackedFields} from "./PackedFields.sol";

/// The outgoing half of a version 1 host: what apps call.
abstract contract HostDispatcher is HostGovernance {
    uint256 private constant MINIMUM_BYTES = 32;

    uint256 public nonce;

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
    event GetRequestEvent(
        string source,
        string dest,
        address indexed from,
        bytes[] keys,
        uint256 height,
        uint256 nonce,
        uint256 timeoutTimestamp,
        bytes context,
        uint256 fee
    );
    event PostResponseEvent(
        string source,
        string dest,
        address indexed from,
        bytes to,
        uint256 nonce,
        uint256 timeoutTimestamp,
        bytes body,
        bytes response,
        uint256 responseTimeoutTimestamp,
        uint256 fee
    );
    event RequestFunded(bytes32 indexed commitment, uint256 newFee);
    event PostResponseFunded(bytes32 indexed commitment, uint256 newFee);

    error UnknownRequest();
    error UnknownResponse();
    error UnauthorizedResponse();
    error DuplicateResponse();

    function dispatch(DispatchPost memory post) external payable notFrozen returns (bytes32 commitment) {
        _collect(_bodyFee(post.dest, post.body) + post.fee);
        PostRequest memory request = PostRequest({
            source: host(),
            dest: post.dest,
            nonce: uint64(nonce++),
            from: abi.encodePacked(msg.sender),
            to: post.to,
            timeoutTimestamp: _deadline(post.timeout),
            body: post.body
        });
        commitment = Message.hash(request);
        _requestCommitments[commitment] = FeeMetadata(post.fee, post.payer);
        messageDigests[commitment] = keccak256(abi.encode(request));
        _announce(request, post.fee);
    }

    function dispatch(DispatchGet memory get) external payable notFrozen returns (bytes32 commitment) {
        uint256 rate = perByteFee(host());
        uint256 charge = Math.max(MINIMUM_BYTES * rate, get.fee + rate * get.context.length);
        _collect(charge);
        GetRequest memory request = GetRequest({
            source: host(),
            dest: get.dest,
            nonce: uint64(nonce++),
            from: msg.sender,
            timeoutTimestamp: _deadline(get.timeout),
            keys: get.keys,
            height: get.height,
            context: get.context
        });
        commitment = Message.hash(request);
        _requestCommitments[commitment] = FeeMetadata(charge, msg.sender);
        messageDigests[commitment] = keccak256(abi.encode(request));
        _announce(request, charge);
    }

    function dispatch(DispatchPostResponse memory post) external payable notFrozen returns (bytes32 commitment) {
        PostRequest memory request = post.request;
        bytes32 requestCommitment = Message.hash(request);
        if (requestReceipts[requestCommitment] == address(0) || !Bytes.equal(request.dest, host())) {
            revert UnknownRequest();
        }
        // Or a stranger named in the body could cut the request so that `to` is its own address.
        PackedFields.requireWellFormed(request);
        if (PackedFields.toAddress(request.to) != msg.sender) revert UnauthorizedResponse();
        if (responded[requestCommitment]) revert DuplicateResponse();
        responded[requestCommitment] = true;

        _collect(_bodyFee(request.source, post.response) + post.fee);
        PostResponse memory response = PostResponse(request, post.response, _deadline(post.timeout));
        commitment = Message.hash(response);
        _responseCommitments[commitment] = FeeMetadata(post.fee, post.payer);
        messageDigests[commitment] = keccak256(abi.encode(response));
        _announce(response, post.fee);
    }

    function fundRequest(bytes32 commitment, uint256 amount) external payable {
        FeeMetadata storage metadata = _requestCommitments[commitment];
        if (metadata.sender == address(0)) revert UnknownRequest();
        emit RequestFunded(commitment, _fund(metadata, amount));
    }

    function fundResponse(bytes32 commitment, uint256 amount) external payable {
        FeeMetadata storage metadata = _responseCommitments[commitment];
        if (metadata.sender == address(0)) revert UnknownResponse();
        emit PostResponseFunded(commitment, _fund(metadata, amount));
    }

    function _announce(PostRequest memory r, uint256 fee) private {
        emit PostRequestEvent(
            string(r.source), string(r.dest), msg.sender, r.to, r.nonce, r.timeoutTimestamp, r.body, fee
        );
    }

    function _announce(GetRequest memory r, uint256 fee) private {
        emit GetRequestEvent(
            string(r.source), string(r.dest), msg.sender, r.keys, r.height, r.nonce, r.timeoutTimestamp, r.context, fee
        );
    }

    function _announce(PostResponse memory r, uint256 fee) private {
        emit PostResponseEvent(
            string(r.request.dest),
            string(r.request.source),
            msg.sender,
            r.request.from,
            r.request.nonce,
            r.request.timeoutTimestamp,
            r.request.body,
            r.response,
            r.timeoutTimestamp,
            fee
        );
    }

    function _bodyFee(bytes memory dest, bytes memory body) private view returns (uint256) {
        return perByteFee(dest) * Math.max(MINIMUM_BYTES, body.length);
    }

    function _deadline(uint64 timeout) private view returns (uint64) {
        return timeout == 0 ? 0 : SafeCast.toUint64(block.timestamp + Math.max(timeout, _minimumTimeout));
    }
}
